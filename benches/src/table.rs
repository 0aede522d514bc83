//! Figures as Markdown tables, and each target with its verdict.

pub struct Table {
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(headings: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { rows: vec![headings.into_iter().map(Into::into).collect()] }
    }

    pub fn row(&mut self, name: &str, cells: impl IntoIterator<Item = String>) {
        self.rows.push([name.to_owned()].into_iter().chain(cells).collect());
    }

    pub fn print(&self) {
        let width =
            |column: usize| self.rows.iter().map(|row| row[column].chars().count()).fold(3, usize::max);
        let widths: Vec<usize> = (0..self.rows[0].len()).map(width).collect();
        let rule: Vec<String> = widths.iter().map(|&width| "-".repeat(width)).collect();
        println!();
        for row in [&self.rows[0], &rule].into_iter().chain(&self.rows[1..]) {
            let figures = row.iter().zip(&widths).skip(1).map(|(cell, &width)| format!(" {cell:>width$} |"));
            println!("| {:<width$} |{}", row[0], figures.collect::<String>(), width = widths[0]);
        }
        println!();
    }
}

pub fn at_least(what: &str, figure: f64, target: f64) {
    println!("- {what}: {figure:.2} (target: at least {target}, {})", verdict(figure >= target));
}

pub fn at_most(what: &str, figure: f64, target: f64) {
    println!("- {what}: {figure:.2} (target: at most {target}, {})", verdict(figure <= target));
}

fn verdict(is_met: bool) -> &'static str {
    if is_met { "met" } else { "MISSED" }
}
