// The calculation report, in the order in which it is checked.
#import "parts.typ": *
#import "flow.typ": *
#show: styled
#set text(size: 7.8pt)
#set list(spacing: 0.6em)
#set table.cell(breakable: false)
#show heading.where(level: 2): set block(above: 5mm)

#let section = heading.with(level: 2)
#let said(who, what) = { if who != "" { text(fill: muted, who + ": ") }; what }

#let keys(items) = block(above: 3mm, breakable: false, {
  let lines = calc.ceil(items.len() / 5)
  for line in items.chunks(calc.ceil(items.len() / lines)) {
    block(spacing: 1.6mm, grid(
      columns: (1fr,) * line.len(), gutter: 1.6mm, stroke: rule, inset: (x: 2mm, y: 1.8mm),
      ..line.map(key => stack(spacing: 1.6mm, small(key.label), [#text(size: 10.5pt, weight: "bold", key.value) #small(key.unit)], small(key.note))),
    ))
  }
})

#let assumptions = if data.assumptions.len() + data.defaults.len() > 0 {
  section(words.assumptions)
  if data.assumptions.len() > 0 { list(..data.assumptions.map(each => each.map(it => said(..it)).join(linebreak()))) }
  flowed(data.defaults)
}
#let bill = if data.bill != none {
  section(data.bill.title)
  let tables = data.bill.tables.map(one => one + (rows: one.rows.map(row => row.map(it => it + (inline: true)))))
  sheet(data.bill + (title: "", tables: tables))
}

#let design(it) = {
  callout(it.tone, { par(text(size: 9.4pt, weight: "bold", it.message)); for each in it.remarks { par(each) } })
  if it.keys.len() > 0 { keys(it.keys) }
  for each in it.explanations { par(small(each)) }
  if it.criteria != none { sheet(it.criteria) }
  let warnings = if it.warnings.len() > 0 { block(above: 3.4mm, callout("warn", { caption(words.warnings); list(..it.warnings) })) }
  let shown(row, name, fits) = if fits and not data.whole { fitted(row, name) } else if row.height > 80 {
    place(auto, float: true, clearance: 4mm, charts(row))
  } else { charts(row) }
  if it.lead == none { warnings } else if it.lead.is_plan { shown(it.lead, "lead", true); warnings } else { warnings; shown(it.lead, "lead", true) }

  if it.inputs.len() > 0 { section(words.inputs); flowed(it.inputs) }
  if not data.whole { assumptions }
  let count = 0
  for chapter in it.chapters {
    let cards = chapter.cards.map(each => if each.title == chapter.title { each + (title: "") } else { each })
    // Long tables come after the charts, as they can fill whatever those leave of a page.
    let early = if cards.len() > 1 and height(cards.last()) > 12 and not is-narrow(cards.last()) { cards.len() - 1 } else { cards.len() }
    section(chapter.title)
    flowed(cards.slice(0, early))
    for row in chapter.charts { count += 1; shown(row, "charts-" + str(count), early > 0 and count < 3) }
    flowed(cards.slice(early))
  }
}

#letterhead
#let lone = if data.whole { none } else { data.designs.first() }
#block(below: 3.5mm, {
  let kind = if lone != none and lone.kind != data.title { " · " + lone.kind }
  block(below: 2.4mm, text(size: 9pt, fill: accent, weight: "bold", words.document + kind))
  text(size: 17pt, weight: "bold", data.title)
})
#let credentials = data.credentials.join(" · ", default: "")
#let facts = data.facts + if data.author == "" and credentials != "" { ((words.author, ""),) } else { () }
#block(below: 4mm, width: 100%, stroke: (y: rule), inset: (y: 2.2mm), grid(
  columns: if facts.all(((_, value)) => value.len() < 40) { facts.map(_ => (auto, 1fr)).flatten().slice(0, -1) } else {
    facts.map(((_, value)) => (if value.len() < 24 { auto } else { 1fr }, 0pt)).flatten().slice(0, -1)
  },
  column-gutter: 2.5mm,
  ..facts.map(((label, value)) => stack(
    spacing: 1.4mm, small(label), ..(value,).filter(each => each != ""), ..if label == words.author { data.credentials.map(small) },
  )).intersperse([]),
))

#if lone != none { design(lone); bill } else {
  if data.notes != "" { section(words.project_notes); data.notes }
  if data.designs.len() > 0 {
    section(words.designs)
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
  assumptions
  bill
  for (number, it) in data.designs.enumerate(start: 1) {
    v(9mm, weak: true)
    [#heading(level: 1)[#number. #it.name] #label("design-" + str(number))]
    block(above: 0pt, below: 3.5mm, sticky: true, small[#it.kind · #words.revision #it.revision])
    design(it)
    place.flush()
  }
}

#if data.equations.len() > 0 {
  section(words.equations)
  balanced(data.equations, it => block(width: 100%, spacing: 1.5mm, breakable: false, stroke: (bottom: rule), inset: (bottom: 1.5mm), {
    it.title
    for each in (it.parts, it.mark).filter(each => each != "") { h(1.5mm); small(each) }
    h(2.5mm, weak: true)
    box(text(fill: accent, it.formula))
    for each in it.figures { linebreak(); text(size: 7pt, said(..each)) }
  }))
}
#if data.sources.len() + data.references.len() > 0 {
  section(words.sources)
  grid(columns: (7mm, 1fr), row-gutter: 0.7em, ..data.sources.map(it => (it.mark, {
    it.text
    if it.entries != "" { if it.text != "" { linebreak() }; small(it.entries) }
  })).flatten())
  // A few limits would leave the signature all but alone on a page.
  if data.references.len() > 0 { block(above: 3.4mm, sticky: data.limits.len() < 3, { caption(words.references); list(..data.references) }) }
}
#block(breakable: false, above: 5mm, {
  section(words.limits)
  list(..data.limits, words.closing)
  if data.boxes != "" { par(small(data.boxes)) }
  v(12mm)
  grid(
    columns: (3fr, 1fr), column-gutter: 12mm, stroke: (top: 0.6pt + ink), inset: (top: 1.6mm),
    {
      small(words.signature)
      for each in (strong(data.author), credentials, data.firm).filter(each => each not in ("", strong(""))) { linebreak(); each }
    },
    small(words.date),
  )
  the-end
})
