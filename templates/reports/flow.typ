// Filling pages: tables that break, columns of one height, and charts that leave no gap.
#import "parts.typ": *

#let gutter = 6mm
#let is-pairs(one) = one.head.len() == 0 and one.columns == 2
#let sheet(it) = block(width: 100%, above: 3.4mm, breakable: height(it) > 6 or it.notes.len() > 2, {
  if it.title != "" { caption(it.title) }
  for one in it.tables {
    // Pairs are set row by row, so that one long value does not squeeze every label.
    let parts = if is-pairs(one) { one.rows.map(row => one + (rows: (row,))) } else { (one,) }
    block(above: 0pt, below: 1.6mm, parts.map(each => block(spacing: 0pt, grid-of(each, pad: if is-close { 0.72mm } else { 0.95mm }))).join())
  }
  for note in it.notes { par(if it.tables.len() > 0 { small(note) } else { note }) }
})

// A card of one table, cut after `count` rows.
#let cut(it, count) = {
  let (one,) = it.tables
  (
    it + (tables: (one + (rows: one.rows.slice(0, count)),), notes: ()),
    it + (tables: (one + (rows: one.rows.slice(count)),)),
  )
}

// Two columns, as near one height as can be. An item is cut between them only where that gains much.
#let balanced(items, draw, rows: _ => 0) = block(above: 3.4mm, layout(space => {
  let tall(it) = measure(draw(it), width: (space.width - gutter) / 2).height + 3.4mm
  let heights = items.map(tall)
  let (at, above, total) = (0, 0pt, heights.sum())
  while at < items.len() - 1 and above + heights.at(at) <= total / 2 { above += heights.at(at); at += 1 }
  let (it, below) = (items.at(at), total - above - heights.at(at))
  let ways = (((), (it,), 0pt), ((it,), (), 0pt))
  if rows(it) >= 2 {
    let near = int(rows(it) * ((total / 2 - above) / heights.at(at)))
    for count in range(calc.max(near - 2, 1), calc.min(near + 3, rows(it))) {
      let (first, second) = cut(it, count)
      if items.len() == 1 and it.title != "" { second.title = hide[x] }
      ways.push(((first,), (second,), if calc.min(count, rows(it) - count) < 2 { 20mm } else { 10mm }))
    }
  }
  let (first, second, _) = ways.sorted(key: ((first, second, cost)) => (
    calc.abs(above + first.map(tall).sum(default: 0pt) - below - second.map(tall).sum(default: 0pt)) + cost
  )).first()
  let sides = (items.slice(0, at) + first, second + items.slice(at + 1))
  if () in sides { draw(it) } else {
    block(breakable: total > 70mm, grid(columns: (1fr, 1fr), column-gutter: gutter, ..sides.map(side => side.map(draw).join())))
  }
}))

#let is-narrow(it) = height(it) <= 90 and it.tables.all(one => {
  let whole(rows) = rows.filter(row => row.len() == one.columns)
  let texts(at) = whole(one.rows).map(row => row.at(at).text) + whole(one.head).map(row => row.at(at).text.split()).flatten()
  let longest(at) = calc.max(0, ..texts(at).map(each => each.clusters().len()))
  if is-pairs(one) { longest(1) <= 36 } else { one.columns <= 4 and range(one.columns).map(longest).sum() <= 44 }
})

// Narrow cards that follow each other share two columns, and wide ones take the line.
#let flowed(items) = {
  let runs = ()
  for it in items {
    if runs.len() > 0 and is-narrow(it) and is-narrow(runs.last().last()) { runs.last().push(it) } else { runs.push((it,)) }
  }
  for run in runs {
    let it = run.first()
    if run.len() == 1 and (height(it) < (if it.tables.all(is-pairs) { 2 } else { 8 }) or not is-narrow(it)) { sheet(it) } else {
      balanced(run, sheet, rows: it => if it.tables.len() == 1 { height(it) } else { 0 })
    }
  }
}

#let largest = if is-close { 0.82 } else { 1 }
#let charts(row, scale: largest) = block(above: 3.4mm, width: 100%, breakable: false, grid(
  columns: (1fr,) * row.charts.len(), column-gutter: 5mm, row-gutter: 1.6mm,
  ..row.charts.map(each => strong(each.title)),
  ..row.charts.map(each => align(center, image(bytes(each.svg), format: "svg", width: 100% * scale, alt: each.title))),
))

// Charts that do not fit on their page shrink a little, or else head the next one while what follows fills this.
// Each may cost a further layout, and Typst makes five at most, so a document has few of these.
#let fitted(row, name) = {
  block(height: 0pt, spacing: 0pt)[#metadata(none)#label(name)]
  context {
    let found = query(label(name))
    let room = if found == () { 1000mm } else { page.height - foot - found.first().location().position().y }
    let scale = (room - (if row.charts.len() > 2 { 12mm } else { 8mm })) / (row.height * 1mm)
    if scale >= 0.78 { charts(row, scale: calc.min(scale, largest)) } else { place(top, float: true, clearance: 4mm, charts(row)) }
  }
}
