// What every document is made of. Each text comes from app/reports as a string, already in the reader's language.
#let data = json(bytes(sys.inputs.data))
#let words = data.words
#let (accent, ink, muted, rule) = (rgb("#0b6a8f"), rgb("#1c2630"), rgb("#566370"), 0.4pt + rgb("#c9d1d8"))
#let tones = (
  good: (rgb("#14683f"), rgb("#e7f5ed")),
  bad: (rgb("#a82219"), rgb("#fdeeec")),
  warn: (rgb("#7a4b00"), rgb("#fff5df")),
  muted: (muted, white),
  "": (accent, rgb("#e6f2f7")),
)
// A document that would end on a nearly empty page is set again, closer.
#let is-close = sys.inputs.at("close", default: "") != ""
#let foot = if is-close { 15mm } else { 20mm }
#let the-end = context [#metadata((here().page(), here().position().y / page.height))<end>]
#let small(body) = text(size: 6.8pt, fill: muted, weight: "regular", body)

#let styled(body) = {
  set document(title: data.title, date: datetime(..data.date), author: if data.author == "" { () } else { data.author })
  set text(font: data.fonts, size: if is-close { 7.7pt } else { 8.2pt }, fill: ink, lang: data.language, ligatures: false, hyphenate: false)
  set par(leading: 0.55em, spacing: 0.9em)
  set list(indent: 0pt, spacing: 0.7em)
  set page(paper: data.paper, margin: (x: 17mm, top: if is-close { 12mm } else { 16mm }, bottom: foot), footer: context small(grid(
    columns: (1fr, auto, auto),
    column-gutter: 8mm,
    box(height: 1.1em, clip: true, inset: (top: 0.1em), data.title.replace(regex("\s+"), " ")),
    pad(top: 0.1em, words.engine),
    pad(top: 0.1em, counter(page).display("1 / 1", both: true)),
  )))
  show heading.where(level: 1): it => block(below: 3mm, sticky: true, text(size: 14pt, it.body))
  show heading.where(level: 2): it => block(
    above: if is-close { 4.2mm } else { 6mm }, below: 2.5mm, sticky: true, width: 100%, inset: (bottom: 1.4mm), stroke: (bottom: 0.7pt + accent),
    text(size: 10.5pt, fill: accent, it.body),
  )
  // A very long word would run off the page.
  show regex("[^\s\u{200b}]{45,}"): it => it.text.clusters().chunks(10).map(array.join).join(sym.zws)
  body
}

#let caption(title) = block(below: 1.6mm, sticky: true, strong(title))
#let callout(tone, body) = block(
  width: 100%, inset: (x: 3.5mm, y: 2.8mm), fill: tones.at(tone).at(1), stroke: (left: 2.5pt + tones.at(tone).at(0)), body,
)

#let cell(it, head: false, tight: false) = table.cell(colspan: it.span, align: (if it.left { left } else { right }) + (if head { bottom } else { top }), {
  set text(size: 7pt, fill: muted, weight: "bold") if head
  set text(size: 6pt, weight: "regular") if head and tight
  show regex("\([^ ]*/[^ ]*\)"): box // a unit stays whole
  set text(weight: "bold") if it.bold or it.tone in ("good", "warn", "bad")
  set text(fill: tones.at(it.tone).at(0)) if it.tone != ""
  it.text
  if it.small != "" { if (it.left or it.bold) and not it.at("inline", default: false) { linebreak() } else { [ ] }; small(it.small) }
})

#let grid-of(it, pad: 1.15mm) = {
  let wordy = it.rows.any(row => row.at(0).left and row.at(0).text.len() > 12)
  let drawn(columns, rows) = table(
    columns: columns,
    stroke: (_, y) => (bottom: rule),
    inset: (x, _) => (left: if x == 0 { 0pt } else if it.columns > 8 { 2mm } else { 3.2mm }, right: 0pt, y: pad),
    ..if it.head.len() > 0 { (table.header(..it.head.flatten().map(cell.with(head: true, tight: it.columns > 8))),) },
    ..rows.flatten().map(cell),
  )
  let wide = if it.wide.len() > 0 { it.wide } else if (wordy or it.columns == 2 and it.head.len() == 0) and it.columns < 7 { (0,) } else { range(it.columns) }
  let columns = range(it.columns).map(at => if at in wide { 1fr } else { auto })
  if auto not in columns or it.head.len() == 0 { return drawn(columns, it.rows) }
  // Wide columns get what the others leave. Where that is too little, they get a share, and the headings wrap.
  layout(space => {
    let others = columns.map(each => if each == auto { auto } else { 0pt })
    let sample = it.rows.slice(0, calc.min(it.rows.len(), 30)).filter(row => row.len() == it.columns)
    let left-over = space.width - measure(drawn(others, sample)).width
    let share = calc.min(34mm, space.width * 0.6 / wide.len())
    drawn(columns.map(each => if each != auto and left-over < share * wide.len() { share } else { each }), it.rows)
  })
}

#let height(it) = it.tables.map(each => each.rows.len()).sum(default: 0)
#let card(it) = block(width: 100%, above: 4mm, breakable: height(it) > 24, {
  for each in it.tables { block(above: 0pt, below: 1.8mm, grid-of(each)) }
  for note in it.notes { par(if it.tables.len() > 0 { small(note) } else { note }) }
})

#let letterhead = if data.firm != "" or data.logo.len() > 0 {
  block(below: 6mm, grid(
    columns: (auto, 1fr), column-gutter: 6mm, align: (left + horizon, right + horizon),
    if data.logo.len() > 0 { layout(_ => {
      let logo = image.with(bytes(data.logo), format: "png", alt: data.firm)
      if measure(logo(height: 15mm)).width > 65mm { logo(width: 65mm) } else { logo(height: 15mm) }
    }) },
    { text(size: 11pt, weight: "bold", data.firm); if data.contact != "" { linebreak(); small(data.contact) } },
  ))
}
