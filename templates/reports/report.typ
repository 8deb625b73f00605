// The calculation report.
#import "parts.typ": *
#show: styled

#let design(it, bill) = {
  callout(it.tone, { par(text(size: 10pt, weight: "bold", it.message)); for each in it.remarks { par(each) } })
  if it.keys.len() > 0 {
    block(above: 3mm, breakable: false, grid(
      columns: (1fr,) * calc.min(it.keys.len(), if it.keys.len() in (6, 9) { 3 } else if it.keys.len() in (7, 8) { 4 } else { 5 }), gutter: 2mm, stroke: rule, inset: 2.2mm,
      ..it.keys.map(key => stack(spacing: 1.8mm, small(key.label), [#text(size: 11.5pt, weight: "bold", key.value) #small(key.unit)], small(key.note))),
    ))
  }
  for each in it.explanations { par(small(each)) }
  if it.leads_with_plan { chart(it.charts.first()) }
  if it.criteria != none { card(it.criteria) }
  if it.warnings.len() > 0 { block(above: 4mm, callout("warn", { caption(words.warnings); list(..it.warnings) })) }
  if it.notes.len() > 0 { block(above: 4mm, { caption(words.notes); list(..it.notes) }) }

  if it.charts.len() > 0 and not it.leads_with_plan { chart(it.charts.first()) }
  bill

  heading(level: 2, words.inputs)
  paired(it.inputs, each => each.tables.any(one => one.columns > 3), card)
  if it.charts.len() + it.cards.len() > 1 or it.cards.len() > 0 {
    heading(level: 2, words.results)
    paired(it.charts.slice(calc.min(1, it.charts.len())), each => each.wide, chart)
    cards(it.cards)
  }
  if it.equations.len() > 0 {
    heading(level: 2, words.equations)
    table(
      columns: (44mm, 1fr), stroke: (_, y) => (bottom: rule), inset: (left: 0pt, right: 3mm, y: 1.3mm),
      ..it.equations.map(((title, formula, figures, source)) => (title, block(breakable: false, {
        text(fill: accent, formula)
        if source != "" { h(3mm); small(source) }
        if figures != "" { linebreak(); text(size: 7.4pt, figures) }
      }))).flatten(),
    )
  }
  if it.sources.len() > 0 {
    block(above: 4mm, { caption(words.sources); list(..it.sources.map(((name, source)) => [#name \ #small(source)])) })
  }
}

#letterhead
#let lone = if data.whole { none } else { data.designs.first() }
#block(below: 4mm, {
  if lone != none and lone.kind != data.title { block(below: 2mm, text(fill: accent, weight: "bold", lone.kind)) }
  text(size: 17pt, weight: "bold", data.title)
})
#block(below: 5mm, width: 100%, stroke: (y: rule), inset: (y: 2.5mm), grid(
  columns: (1fr,) * (if data.facts.len() == 4 { 4 } else { 3 }), column-gutter: 5mm, row-gutter: 3mm,
  ..data.facts.map(((label, value)) => stack(spacing: 1.4mm, small(label), value)),
))

#let bill = if data.bill != none { heading(level: 2, data.bill.title); card(data.bill, titled: false) }
#if lone != none { design(lone, bill) } else {
  if data.notes != "" { heading(level: 2, words.project_notes); data.notes }
  if data.designs.len() > 0 {
    heading(level: 2, words.designs)
    table(
      columns: (2fr, auto, auto, 3fr), align: (left, right, right, left), stroke: (_, y) => (bottom: rule),
      inset: (x, _) => (left: if x == 0 { 0pt } else { 3mm }, y: 1.4mm),
      table.header(..(words.design, words.revision, words.copies, words.verdict).map(each => strong(small(each)))),
      ..data.designs.enumerate(start: 1).map(((number, it)) => (
        link(label("design-" + str(number)))[#strong[#number. #it.name] \ #small(it.kind)], it.revision, it.copies,
        {
          text(fill: if it.tone == "" { ink } else { tones.at(it.tone).at(0) }, it.message)
          if it.warnings.len() > 0 { linebreak(); text(size: 7pt, fill: tones.warn.at(0))[#words.warnings: #it.warnings.len()] }
        },
      )).flatten(),
    )
  }
  bill
  for (number, it) in data.designs.enumerate(start: 1) {
    pagebreak(weak: true)
    [#heading(level: 1)[#number. #it.name] #label("design-" + str(number))]
    block(above: 0pt, below: 3.5mm, small[#it.kind · #words.revision #it.revision])
    design(it, none)
  }
}

#if data.references.len() > 0 { heading(level: 2, words.references); list(..data.references) }
#block(breakable: false, above: 6mm, {
  heading(level: 2, words.limits)
  list(..data.designs.map(it => it.limits).flatten().dedup(), words.closing)
  if data.boxes != "" { par(small(data.boxes)) }
  v(15mm)
  grid(
    columns: (3fr, 1fr), column-gutter: 12mm, stroke: (top: 0.6pt + ink), inset: (top: 1.6mm),
    { small(words.signature); for each in (data.author, data.firm).filter(each => each != "") { linebreak(); each } },
    small(words.date),
  )
})
