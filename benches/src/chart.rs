//! A bar chart as a small SVG, which reads on a light or a dark page.

const WIDTH: usize = 640;
const LABELS: usize = 130;
const LONGEST_BAR: f64 = 450.0;
const ROW: usize = 26;

/// The title and the names must need no escaping. The bar named `highlight` stands out.
pub fn bars(title: &str, figures: &[(&str, f64)], highlight: &str) -> String {
    let mut figures = figures.to_vec();
    figures.sort_by(|a, b| b.1.total_cmp(&a.1));
    let height = ROW * (figures.len() + 2);
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{WIDTH}' height='{height}' viewBox='0 0 {WIDTH} {height}' \
         role='img' font-family='sans-serif' font-size='14' fill='#24292f'>\n<title>{title}</title>\n\
         <rect width='100%' height='100%' rx='6' fill='#fff'/>\n\
         <text x='12' y='24' font-weight='bold'>{title}</text>\n"
    );
    for (index, &(name, figure)) in figures.iter().enumerate() {
        let (top, length) = (ROW * (index + 1) + 14, (figure / figures[0].1 * LONGEST_BAR) as usize);
        let (colour, weight) = if name == highlight { ("#0969da", "bold") } else { ("#afb8c1", "normal") };
        let (before, after, baseline) = (LABELS - 8, LABELS + length + 6, top + 14);
        svg += &format!(
            "<g font-weight='{weight}'><text x='{before}' y='{baseline}' text-anchor='end'>{name}</text>\
             <rect x='{LABELS}' y='{top}' width='{length}' height='18' fill='{colour}'/>\
             <text x='{after}' y='{baseline}'>{figure:.0}</text></g>\n"
        );
    }
    svg + "</svg>\n"
}
