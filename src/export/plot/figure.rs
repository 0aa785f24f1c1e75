//! What a plot shows, whatever draws it.

use super::tables::Table;
use crate::base::choice::choice;

choice! {
    /// How an axis spaces its counts.
    Scale, "scale" {
        /// Equal steps add the same.
        Linear = "linear",
        /// Equal steps multiply by the same.
        Log = "log",
    }
}

pub(super) type Point = (f64, f64);
pub(super) type Colour = [u8; 3];

#[derive(Clone, Debug)]
pub(super) struct Figure {
    /// The user's text that starts the title.
    pub(super) subject: String,
    pub(super) title: String,
    pub(super) charts: Vec<Chart>,
    pub(super) shares: Option<Shares>,
    pub(super) tables: Vec<Table>,
}

#[derive(Clone, Debug)]
pub(super) struct Chart {
    pub(super) x: Axis,
    pub(super) y: Axis,
    pub(super) curves: Vec<Curve>,
}

#[derive(Clone, Debug)]
pub(super) struct Curve {
    pub(super) name: String,
    pub(super) note: String,
    /// From left to right.
    pub(super) points: Vec<Point>,
    /// Counts that a cap cut short.
    pub(super) bounds: Vec<Point>,
}

pub(super) const BOUNDS_NOTE: &str = "hollow: a cap fell, so the count is a lower bound";

/// Bars that are split into parts of 100%.
#[derive(Clone, Debug)]
pub(super) struct Shares {
    pub(super) title: &'static str,
    pub(super) parts: Vec<(&'static str, Colour)>,
    pub(super) bars: Vec<(String, Vec<f64>)>,
}

impl Shares {
    /// A part's number, if it fits in the part, and whether it must be light to be read there.
    pub(super) fn label(share: f64, [red, green, blue]: Colour) -> Option<(String, bool)> {
        let is_dark = 2 * u32::from(red) + 7 * u32::from(green) + u32::from(blue) < 1200;
        (share >= 8.0).then(|| (format!("{:.0}", if share < 100.0 { share.min(99.0) } else { share }), is_dark))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Quantity {
    /// A depth or a parameter.
    Step,
    Count(Scale),
    Percent,
}

#[derive(Clone, Debug)]
pub(super) struct Axis {
    name: String,
    pub(super) quantity: Quantity,
    least: f64,
    greatest: f64,
}

impl Axis {
    pub(super) fn new(name: &str, quantity: Quantity, values: impl Iterator<Item = f64>) -> Self {
        let (least, greatest) = values.fold((f64::MAX, 0.0), |(low, high), value| (value.min(low), value.max(high)));
        Axis { name: name.into(), quantity, least: least.min(greatest), greatest }
    }

    pub(super) fn percent(name: &str) -> Self {
        Axis::new(name, Quantity::Percent, std::iter::empty())
    }

    pub(super) fn is_log(&self) -> bool {
        self.quantity == Quantity::Count(Scale::Log)
    }

    pub(super) fn title(&self) -> String {
        format!("{}{}", self.name, if self.is_log() { " (log scale)" } else { "" })
    }

    pub(super) fn ends(&self) -> (f64, f64) {
        match self.quantity {
            Quantity::Step => (self.least, self.greatest.max(self.least + 1.0)),
            Quantity::Count(Scale::Log) => (1.0, self.greatest.max(2.0).powf(1.06)),
            Quantity::Count(Scale::Linear) => (0.0, self.greatest.max(2.0) * 1.06),
            Quantity::Percent => (0.0, 100.0),
        }
    }

    /// How far along the axis a value lies, from 0 to 1.
    pub(super) fn place(&self, value: f64) -> f64 {
        let (low, high) = self.ends();
        if self.is_log() { value.max(1.0).ln() / high.ln() } else { (value - low) / (high - low) }
    }

    pub(super) fn value(&self, place: f64) -> f64 {
        let (low, high) = self.ends();
        if self.is_log() { high.powf(place) } else { low + place * (high - low) }
    }

    /// At most seven round, whole values.
    pub(super) fn ticks(&self) -> Vec<f64> {
        let (low, high) = self.ends();
        let round = (0..20).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10f64.powi(power)));
        if self.is_log() {
            let stride = if high < 200.0 { 1 } else { 3 * (high.log10() as usize / 7 + 1) };
            return round.step_by(stride).take_while(|&tick| tick <= high).collect();
        }
        let step = round.into_iter().find(|step| (high - low) / step < 7.0).unwrap_or(high);
        (0..7).map(|index| ((low / step).ceil() + f64::from(index)) * step).take_while(|&tick| tick <= high).collect()
    }

    /// A tick as digits and a power of ten, where all its digits would be too many.
    pub(super) fn scientific(&self, tick: f64) -> Option<(f64, i32)> {
        let is_long = self.quantity != Quantity::Step && self.ends().1 >= 1e6 && tick >= 10.0;
        let power = (tick.log10() + 1e-9).floor() as i32;
        is_long.then(|| ((tick / 10f64.powi(power) * 10.0).round() / 10.0, power))
    }
}

impl Figure {
    pub(super) fn rescale(&mut self, scale: Scale) {
        for axis in self.charts.iter_mut().flat_map(|chart| [&mut chart.x, &mut chart.y]) {
            if let Quantity::Count(own) = &mut axis.quantity {
                *own = scale;
            }
        }
    }
}

/// The look of a curve. Its mark and its dashes each tell it from the others without any colour.
pub(super) struct Look {
    pub(super) colour: Colour,
    pub(super) mark: Mark,
    /// The lengths of a dash and of a gap, in line widths.
    pub(super) dashes: Option<(u32, u32)>,
}

#[derive(Clone, Copy)]
pub(super) enum Mark {
    Circle,
    /// A regular one, with a corner so many degrees anticlockwise from the top.
    Polygon {
        corners: u32,
        turn: u32,
    },
}

/// Okabe and Ito's colours, which stay apart under colour blindness. The first ones differ most in lightness.
const COLOURS: [Colour; 8] = [
    [0, 114, 178],
    [230, 159, 0],
    [0, 0, 0],
    [86, 180, 233],
    [213, 94, 0],
    [0, 158, 115],
    [204, 121, 167],
    [110, 110, 110],
];
const POLYGONS: [(u32, u32); 6] = [(4, 45), (3, 0), (4, 0), (3, 180), (3, 90), (3, 270)];
const DASHES: [(u32, u32); 8] = [(5, 3), (1, 2), (3, 5), (8, 6), (2, 7), (2, 2), (1, 5), (10, 2)];

impl Look {
    pub(super) fn of(index: usize) -> Self {
        let polygon = (index % (POLYGONS.len() + 1)).checked_sub(1).map(|index| POLYGONS[index]);
        Look {
            colour: COLOURS[index % COLOURS.len()],
            mark: polygon.map_or(Mark::Circle, |(corners, turn)| Mark::Polygon { corners, turn }),
            dashes: (index % (DASHES.len() + 1)).checked_sub(1).map(|index| DASHES[index]),
        }
    }
}
