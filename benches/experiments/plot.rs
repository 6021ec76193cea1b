//! Draws an experiment: time against size, in one panel for one thread and one for all.

use std::error::Error;
use std::path::Path;

use plotters::prelude::*;

use crate::{LARGEST, SIZES, Series};

/// Okabe and Ito's colours, which stay apart under colour blindness, with grey for their yellow.
const COLOURS: [RGBColor; 8] = [
    RGBColor(0, 0, 0),
    RGBColor(230, 159, 0),
    RGBColor(213, 94, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 114, 178),
    RGBColor(204, 121, 167),
    RGBColor(150, 150, 150),
    RGBColor(0, 158, 115),
];

pub fn draw(path: &Path, title: &str, all: &[Series], threads: usize) -> Result<(), Box<dyn Error>> {
    let times = all.iter().flat_map(|series| series.seconds.as_flattened()).map(|seconds| 1e3 * seconds);
    let (least, most) = (times.clone().fold(f64::MAX, f64::min), times.fold(0.0, f64::max));
    let sheet = SVGBackend::new(path, (880, 400)).into_drawing_area();
    sheet.fill(&WHITE)?;
    let (charts, legend) = sheet.titled(title, ("sans-serif", 22))?.split_horizontally(800);
    for ((series, colour), y) in all.iter().zip(COLOURS).zip((60..).step_by(26)) {
        legend.draw(&PathElement::new([(0, y), (22, y)], colour.stroke_width(3)))?;
        legend.draw(&Text::new(series.strategy.to_string(), (30, y - 7), ("sans-serif", 17)))?;
    }
    let panels = charts.split_evenly((1, 2));
    for (side, caption) in ["1 thread".to_owned(), format!("{threads} threads")].into_iter().enumerate() {
        let sizes = (SIZES[0] as f64..LARGEST as f64).log_scale();
        let mut chart = ChartBuilder::on(&panels[side])
            .caption(caption, ("sans-serif", 17))
            .margin(8)
            .margin_right(24)
            .x_label_area_size(42)
            .y_label_area_size(58)
            .build_cartesian_2d(
                sizes.with_key_points(SIZES.map(|size| size as f64).into()),
                (least / 1.3..most * 1.3).log_scale(),
            )?;
        let plainly = |value: &f64| format!("{}", *value as f32);
        chart
            .configure_mesh()
            .max_light_lines(0)
            .label_style(("sans-serif", 15))
            .x_desc("operators")
            .y_desc("milliseconds")
            .x_label_formatter(&plainly)
            .y_label_formatter(&plainly)
            .draw()?;
        for (series, colour) in all.iter().zip(COLOURS) {
            let points =
                SIZES.iter().zip(series.seconds[side]).map(|(&size, time)| (size as f64, 1e3 * time));
            chart.draw_series(LineSeries::new(points, colour.stroke_width(2)))?;
        }
    }
    Ok(sheet.present()?)
}
