// The client's proposal.
#import "parts.typ": *
#show: styled
#set text(size: if is-close { 8.2pt } else { 9pt })

#let boxes(keys) = if keys.len() > 0 {
  let across = calc.ceil(keys.len() / calc.ceil(keys.len() / (if keys.any(key => key.value.len() > 11) { 4 } else { 5 })))
  block(above: 3mm, breakable: false, grid(
    columns: (1fr,) * across, gutter: 2mm, stroke: (x, y) => if y * across + x < keys.len() { rule }, inset: 2.2mm,
    ..keys.map(key => stack(spacing: 1.8mm, small(key.label), [#text(size: 11pt, weight: "bold", key.value) #small(key.unit)], ..if key.note != "" { (small(key.note),) })),
  ))
}
#let price = data.price
#let total = callout(if price.is_whole { "" } else { "warn" }, grid(
  columns: (auto, 1fr), column-gutter: 6mm, row-gutter: 2.2mm, align: (left, right),
  ..(words.total, price.total).map(text.with(size: 13pt, weight: "bold")),
  ..if price.by_area != "" { (none, price.by_area) },
))

#letterhead
#block(below: 2.5mm, text(fill: accent, weight: "bold", words.kind))
#block(below: 4mm, text(size: 19pt, weight: "bold", data.title))
#block(below: 4mm, width: 100%, stroke: (y: rule), inset: (y: 2.5mm), grid(
  columns: (auto,) * calc.min(data.facts.len(), 6), column-gutter: 1fr, row-gutter: 3mm, inset: (right: 3mm),
  ..data.facts.map(((label, value)) => stack(spacing: 1.4mm, small(label), value)),
))
#if data.introduction != "" { par(data.introduction) }
#total

#for it in data.designs {
  heading(level: 2, if data.is_of_several [#words.what: #it.name] else { words.what })
  list(..it.what)
  boxes(it.keys)
  if it.plan != none { block(above: 4mm, breakable: false, image(bytes(it.plan.svg), format: "svg", width: 100%, alt: it.plan.title)) }
  heading(level: 2, words.why)
  block(breakable: false, callout(it.tone, { par[#words.checked: #strong(it.message)]; if it.doubts.len() > 0 { list(..it.doubts) } }))
  list(..it.why)
  for each in it.cards { heading(level: 2, each.title); card(each) }
}

#if data.running.len() > 0 {
  heading(level: 2, words.running)
  boxes(data.running)
  if words.counts != "" { par(small(words.counts)) }
}

#heading(level: 2, words.price)
#{
  set text(size: if is-close { 7.7pt } else { 8.2pt })
  table(
    columns: (1fr, auto, auto, auto, auto), align: (left, right, left, right, right), stroke: (_, y) => (bottom: rule),
    inset: (x, _) => (left: if x == 0 { 0pt } else { 3.2mm }, right: 0pt, y: if is-close { 0.85mm } else { 1.15mm }),
    table.header(..price.head.map(text.with(size: 7pt, fill: muted, weight: "bold"))),
    ..price.groups.map(group => (
      table.header(level: 2, repeat: false, table.cell(colspan: 5, inset: (top: 2.6mm), text(fill: accent, weight: "bold")[#group.title #h(1fr) #group.sum])),
      group.lines.flatten().map(each => if each == none { text(fill: tones.warn.at(0), weight: "bold", words.no_price) } else { each }),
    )).flatten(),
  )
}
#block(breakable: false, {
  if price.sums.len() > 0 { align(right, table(columns: 2, align: right, stroke: none, inset: (left: 8mm, right: 3.5mm, y: 1.1mm), ..price.sums.flatten())) }
  block(above: 2mm, sticky: true, total)
})

#heading(level: 2, words.conditions)
#if data.conditions != "" { par(data.conditions) }
#block(breakable: false, {
  par((words.validity, words.scope).filter(each => each != "").join(" "))
  if data.boxes != "" { par(small(data.boxes)) }
  v(16mm)
  grid(
    columns: (1fr, 1fr), column-gutter: 14mm, stroke: (top: 0.6pt), inset: (top: 1.6mm),
    { small(words.designer); for each in (data.author, data.credentials.join(" · "), data.firm).filter(each => each not in ("", none)) { linebreak(); each } },
    { small(words.accepted); linebreak(); data.client },
  )
  the-end
})
