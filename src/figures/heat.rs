//! The couplings of a problem that is not a graph.

use super::svg::{Anchor, Canvas, Ink, polyline, rectangle};
use super::{Picture, Size};
use crate::base::math::Magnitudes;
use crate::base::text::{rounded, shortened};
use crate::formats::sheet::{Cell, Sheet};

pub fn couplings(heat: &[f64], names: &[String], lit: &[u16], size: Size) -> Picture {
    let (cells, most) = (heat.len().isqrt(), Magnitudes::of(heat).most);
    let name = |cell: usize| &names[(cell * names.len()).div_ceil(cells)];
    let left = 8.0 + 7.0 * (0..cells).map(|cell| shortened(name(cell), 10).chars().count()).max().unwrap_or(0) as f64;
    let step = ((size.height - 22.0).min(size.width - left - 62.0) / cells as f64).max(0.5);
    let corner = |i: usize, j: usize| [left + step * j as f64, 20.0 + step * i as f64];
    let mut canvas = Canvas::default();
    canvas.label([0.0, 8.0], Anchor::Start, Ink::Muted, "Couplings, with linear terms on the diagonal");
    canvas.fill(&rectangle(corner(0, 0), corner(cells, cells)), Ink::Grid.faint(0.4));
    let swatch = |canvas: &mut Canvas, [x, y]: [f64; 2], side: f64, share: f64| {
        let ink = if share < 0.0 { Ink::Purple } else { Ink::Orange };
        canvas.fill(&rectangle([x, y], [x + side, y + side]), ink.faint(0.12 + 0.88 * share.abs()));
        // Negative cells have a minus sign too, so that colour is not the only cue.
        if share < 0.0 && side > 6.0 {
            canvas.stroke(
                &polyline([[x + 0.3 * side, y + side / 2.0], [x + 0.7 * side, y + side / 2.0]]),
                Ink::Text.wide(1.2),
            );
        }
    };
    let mut rows = Vec::new();
    for (i, j, weight) in
        heat.iter().enumerate().filter(|cell| *cell.1 != 0.0).map(|(k, &weight)| (k / cells, k % cells, weight))
    {
        swatch(&mut canvas, corner(i, j), step - (step / 16.0).min(1.0), weight / most);
        rows.extend((i <= j).then(|| vec![Cell::Text(name(i).clone()), Cell::Text(name(j).clone()), weight.into()]));
    }
    for row in (0..cells).step_by((12.0 / step).ceil() as usize) {
        canvas.name(
            [left - 4.0, corner(row, 0)[1] + step / 2.0],
            Anchor::End,
            Ink::Muted,
            11.0,
            &shortened(name(row), 10),
        );
    }
    for cell in lit.iter().map(|&qubit| usize::from(qubit) * cells / names.len()) {
        canvas.stroke(&rectangle(corner(cell, 0), corner(cell + 1, cells)), Ink::Blue.into());
    }
    for (y, share) in [(20.0, 1.0), (38.0, -1.0)].into_iter().filter(|_| most > 0.0) {
        let x = corner(0, cells)[0] + 8.0;
        swatch(&mut canvas, [x, y], 12.0, share);
        canvas.label([x + 16.0, y + 6.0], Anchor::Start, Ink::Muted, &rounded(share * most, 2));
    }
    let description = format!(
        "The strongest coefficient of any function on each pair: {} are not zero, up to {} in size.",
        rows.len(),
        rounded(most, 3)
    );
    let data = Sheet::new(&["variable", "with", "strongest coefficient"], rows);
    Picture { title: "Couplings".into(), description, data, scales: Default::default(), size, shapes: canvas.0 }
}
