//! Lua 5.4. The rules have the names and the shape that the reference manual gives them.

use super::ast::*;

llk::grammar! {
    /// The syntax of Lua 5.4.
    pub grammar Lua;

    /// A whole file.
    pub chunk -> Block<'input> = _:SHEBANG? block;

    block -> Block<'input> = stats:stat* ret:retstat? { Block { stats, ret } };

    #[name = "a statement"]
    stat -> Stat<'input>
        = ";" { Stat::Empty }
        | vars:varlist "=" values:explist { Stat::Assign { vars, values } }
        | call:functioncall { Stat::Call(call) }
        | name:label { Stat::Label(name) }
        | "break" { Stat::Break }
        | "goto" name:NAME { Stat::Goto(name) }
        | "do" body:block "end" { Stat::Do(body) }
        | "while" condition:exp "do" body:block "end" { Stat::While { condition, body } }
        | "repeat" body:block "until" condition:exp { Stat::Repeat { body, condition } }
        | "if" branches:(exp "then" block) ++ "elseif" otherwise:("else" block)? "end"
            { Stat::If { branches, otherwise } }
        | "for" name:NAME "=" start:exp "," limit:exp step:("," exp)? "do" body:block "end"
            { Stat::For(Box::new(NumericFor { name, start, limit, step, body })) }
        | "for" names:namelist "in" values:explist "do" body:block "end"
            { Stat::ForIn(Box::new(GenericFor { names, values, body })) }
        | "function" name:funcname body:funcbody { Stat::Function { name, body } }
        | "local" "function" name:NAME body:funcbody { Stat::LocalFunction { name, body } }
        | "local" names:attnamelist values:("=" explist)?
            { Stat::Local { names, values: values.unwrap_or_default() } }
        | @error span:@span { Stat::Error(span) };

    attnamelist -> Vec<(&'input str, Option<&'input str>)> = (NAME attrib) ++ ",";

    attrib -> Option<&'input str> = ("<" NAME ">")?;

    retstat -> Vec<Exp<'input>> = "return" values:explist? ";"? { values.unwrap_or_default() };

    label -> &'input str = "::" NAME "::";

    funcname -> FuncName<'input> = path:NAME ++ "." method:(":" NAME)? { FuncName { path, method } };

    varlist -> Vec<Var<'input>> = var ++ ",";

    /// A place that can be assigned to.
    var -> Var<'input>
        = name:NAME { Var::Name(name) }
        | table:prefixexp "[" key:exp "]" { Var::Index { table, key } }
        | table:prefixexp "." name:NAME { Var::Field { table, name } };

    namelist -> Vec<&'input str> = NAME ++ ",";

    explist -> Vec<Exp<'input>> = exp ++ ",";

    /// An expression. The operators are listed from the loosest to the tightest.
    #[name = "an expression"]
    exp -> Exp<'input>
        = "nil" { Exp::Nil }
        | "false" { Exp::False }
        | "true" { Exp::True }
        | text:NUMERAL { Exp::Numeral(text) }
        | text:literalstring { Exp::String(text) }
        | "..." { Exp::Vararg }
        | body:functiondef { Exp::Function(body) }
        | prefixexp
        | fields:tableconstructor { Exp::Table(fields) }
        | #[left(1)] l:exp "or" r:exp { l.binary(BinOp::Or, r) }
        | #[left(2)] l:exp "and" r:exp { l.binary(BinOp::And, r) }
        | #[left(3)] l:exp op:comparison r:exp { l.binary(op, r) }
        | #[left(4)] l:exp "|" r:exp { l.binary(BinOp::BitOr, r) }
        | #[left(5)] l:exp "~" r:exp { l.binary(BinOp::BitXor, r) }
        | #[left(6)] l:exp "&" r:exp { l.binary(BinOp::BitAnd, r) }
        | #[left(7)] l:exp op:shift r:exp { l.binary(op, r) }
        | #[right(8)] l:exp ".." r:exp { l.binary(BinOp::Concat, r) }
        | #[left(9)] l:exp op:addop r:exp { l.binary(op, r) }
        | #[left(10)] l:exp op:mulop r:exp { l.binary(op, r) }
        | #[prec(11)] op:unop e:exp { Exp::Unary(op, Box::new(e)) }
        | #[right(12)] l:exp "^" r:exp { l.binary(BinOp::Pow, r) }
        | @error span:@span { Exp::Error(span) };

    /// What can be called or indexed.
    prefixexp -> Exp<'input>
        = var:var { var.into() }
        | call:functioncall { call.into() }
        | "(" e:exp ")" { Exp::Paren(Box::new(e)) };

    /// A call. In `a = f (g)()` the first `(` could also begin a statement; Lua takes it for a call.
    functioncall -> Call<'input>
        = #[prefer] callee:prefixexp args:args { Call { callee, method: None, args } }
        | callee:prefixexp ":" name:NAME args:args { Call { callee, method: Some(name), args } };

    args -> Vec<Exp<'input>>
        = "(" values:explist? ")" { values.unwrap_or_default() }
        | fields:tableconstructor { vec![Exp::Table(fields)] }
        | text:literalstring { vec![Exp::String(text)] };

    functiondef -> Box<FuncBody<'input>> = "function" funcbody;

    funcbody -> Box<FuncBody<'input>>
        = "(" params:parlist? ")" body:block "end"
            { Box::new(FuncBody { params: params.unwrap_or_default(), body }) };

    parlist -> Params<'input>
        = names:namelist dots:("," "...")? { Params { names, vararg: dots.is_some() } }
        | "..." { Params { names: Vec::new(), vararg: true } };

    tableconstructor -> Vec<Field<'input>> = "{" fields:fieldlist? "}" { fields.unwrap_or_default() };

    fieldlist -> Vec<Field<'input>> = field ++ fieldsep _:fieldsep?;

    field -> Field<'input>
        = "[" key:exp "]" "=" value:exp { Field::Keyed(key, value) }
        | name:NAME "=" value:exp { Field::Named(name, value) }
        | value:exp { Field::Positional(value) };

    fieldsep = "," | ";";

    comparison -> BinOp
        = "<" { BinOp::Lt } | ">" { BinOp::Gt } | "<=" { BinOp::Le } | ">=" { BinOp::Ge }
        | "~=" { BinOp::Ne } | "==" { BinOp::Eq };

    shift -> BinOp = "<<" { BinOp::Shl } | ">>" { BinOp::Shr };

    addop -> BinOp = "+" { BinOp::Add } | "-" { BinOp::Sub };

    mulop -> BinOp = "*" { BinOp::Mul } | "/" { BinOp::Div } | "//" { BinOp::FloorDiv } | "%" { BinOp::Mod };

    unop -> UnOp = "-" { UnOp::Neg } | "not" { UnOp::Not } | "#" { UnOp::Len } | "~" { UnOp::BitNot };

    literalstring -> &'input str = STRING | LONG_STRING;

    skip r"[[:space:]]+";
    skip COMMENT = r"--" => comment;

    #[name = "a #! line"]
    token SHEBANG = r"#![^\r\n]*";

    #[name = "a name"]
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";

    #[name = "a number"]
    token NUMERAL = r"(?x)
          ( [0-9]+ \.? [0-9]* | \. [0-9]+ ) ( [eE] [+-]? [0-9]+ )?
        | 0[xX] ( [[:xdigit:]]+ \.? [[:xdigit:]]* | \. [[:xdigit:]]+ ) ( [pP] [+-]? [0-9]+ )?";

    // A decimal escape takes three digits if it can, so no digit may follow a shorter one.
    #[name = "a string"]
    token STRING = r#"(?x)
          " ( [0-9] | (\\[0-9]{1,2})* ( [^"\\\r\n0-9] | \\ (
                [abfnrtv\\"'] | \r\n? | \n\r? | z[[:space:]]* | [01][0-9][0-9] | 2[0-4][0-9] | 25[0-5]
              | x[[:xdigit:]]{2} | u\{ 0* [0-7]? [[:xdigit:]]{1,7} \}
          )))* (\\[0-9]{1,2})* "
        | ' ( [0-9] | (\\[0-9]{1,2})* ( [^'\\\r\n0-9] | \\ (
                [abfnrtv\\"'] | \r\n? | \n\r? | z[[:space:]]* | [01][0-9][0-9] | 2[0-4][0-9] | 25[0-5]
              | x[[:xdigit:]]{2} | u\{ 0* [0-7]? [[:xdigit:]]{1,7} \}
          )))* (\\[0-9]{1,2})* '"#;

    #[name = "a string"]
    token LONG_STRING = r"\[=*\[" => long_string;

    // No rule takes these two. They lose every tie to the tokens above, and make one mistake one
    // token: `3x` is not a number and a name.
    #[allow(unused)]
    token MALFORMED_NUMERAL = r"(?x)
        ( \.? [0-9] [0-9.]* [eE][+-] | 0[xX] [[:xdigit:].]+ [pP][+-] | \. )? [0-9] [0-9A-Za-z_.]*";
    #[allow(unused)]
    token MALFORMED_STRING = r#""([^"\\\r\n]|\\[^\r\n])*"|'([^'\\\r\n]|\\[^\r\n])*'"#;
}

/// After `--` comes a long bracket, or else the rest of the line.
fn comment(_dashes: &str, rest: &str) -> Option<usize> {
    match rest.strip_prefix('[').and_then(|rest| rest.trim_start_matches('=').strip_prefix('[')) {
        Some(body) => {
            let opening = &rest[..rest.len() - body.len()];
            Some(opening.len() + long_string(opening, body)?)
        }
        None => Some(rest.bytes().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(rest.len())),
    }
}

/// The length up to and with the closing bracket that has as many `=` as `opening`.
fn long_string(opening: &str, rest: &str) -> Option<usize> {
    let level = opening.len() - "[[".len();
    rest.match_indices(']').find_map(|(start, _)| {
        let after = &rest.as_bytes()[start + 1..];
        let equals = after.iter().take_while(|&&byte| byte == b'=').count();
        (equals == level && after.get(level) == Some(&b']')).then_some(start + opening.len())
    })
}
