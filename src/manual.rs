//! Runs the manual's code as doc tests.

macro_rules! pages {
    ($($name:ident = $path:literal,)*) => {
        $(#[doc = include_str!($path)] mod $name {})*
    };
}

pages! {
    readme = "../README.md",
    errors = "../docs/errors.md",
    migrating = "../docs/migrating.md",
    recipes = "../docs/recipes.md",
    reference = "../docs/reference.md",
    trees = "../docs/trees.md",
    tutorial = "../docs/tutorial.md",
}
