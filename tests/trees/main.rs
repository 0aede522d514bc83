//! Errors, trees and repair: all that the table machine does.

mod completion;
mod contextual;
mod errors;
mod grammars;
mod invariants;
mod labels;
mod layout;
mod layout_files;
mod limits;
mod long_choices;
mod lua_edits;
mod lua_oracle;
mod lua_typing;
mod named_rules;
mod render;
mod repair;
mod shape;
mod tokens;
mod typing;

#[path = "../../examples/lua"]
mod lua {
    pub mod ast;
    pub mod grammar;
}

#[path = "../../examples"]
mod repl {
    #[path = "repl/assist.rs"]
    pub mod assist;
    #[path = "calc/grammar.rs"]
    pub mod grammar;
}
