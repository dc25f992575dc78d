//! Time against size, with a panel for each family. The axes are logarithmic, so a quadratic is twice as steep as a line.

use std::path::Path;

use plotters::coord::Shift;
use plotters::prelude::*;
use rungs_benches::duration;

use crate::{Results, evaluators_in};

/// Warm for substitution and cool for environments; pale for the textbook. The rest are for evaluators that a user adds.
const COLOURS: [RGBColor; 6] = [
    RGBColor(240, 175, 60),
    RGBColor(110, 195, 240),
    RGBColor(190, 60, 0),
    RGBColor(0, 80, 160),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
];

pub(crate) fn draw(results: &[Results], path: &Path) -> anyhow::Result<()> {
    let lines: Vec<_> = evaluators_in(results).into_iter().zip(COLOURS.into_iter().cycle()).collect();
    // The key has a panel too.
    let panels = results.len() + 1;
    let (columns, rows) = (panels.min(5), panels.div_ceil(5));
    let picture = SVGBackend::new(path, (250 * columns as u32, 200 * rows as u32)).into_drawing_area();
    picture.fill(&WHITE)?;
    let panels = picture.split_evenly((rows, columns));
    draw_key(&panels[0], &lines)?;

    for ((family, timings), panel) in results.iter().zip(&panels[1..]) {
        let mut chart = ChartBuilder::on(panel)
            .caption(family, ("sans-serif", 19))
            .margin(8)
            .x_label_area_size(22)
            .y_label_area_size(50)
            .build_cartesian_2d((3.0..2800.0).log_scale(), (1e-8..3.0).log_scale())?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .y_labels(5)
            .label_style(("sans-serif", 15))
            .x_label_formatter(&|n| format!("{n:.0}"))
            .y_label_formatter(&|seconds| duration(seconds * 1.0001).replace(".0", ""))
            .draw()?;
        for (evaluator, colour) in &lines {
            let points = timings.iter().filter(|it| it.evaluator == *evaluator).map(|it| (it.n as f64, it.seconds));
            chart.draw_series(LineSeries::new(points, colour.stroke_width(2)))?;
        }
    }
    Ok(picture.present()?)
}

fn draw_key(panel: &DrawingArea<SVGBackend<'_>, Shift>, lines: &[(&str, RGBColor)]) -> anyhow::Result<()> {
    panel.draw(&Text::new("time against size n", (30, 16), ("sans-serif", 21)))?;
    for (y, (evaluator, colour)) in (60..).step_by(26).zip(lines) {
        panel.draw(&PathElement::new([(30, y), (60, y)], colour.stroke_width(3)))?;
        panel.draw(&Text::new(*evaluator, (70, y - 7), ("sans-serif", 21)))?;
    }
    Ok(())
}
