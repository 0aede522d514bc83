//! Python 3.13. The rules follow the chapters of the language reference, and mostly have its names.
//!
//! Targets, patterns and parameters have rules of their own, so no action checks anything. Where `(a, b)`
//! may be a target or an expression, or `match` a keyword or a name, llk looks as far ahead as it must.

use super::actions::*;
use super::ast::{ExprKind as E, PatternKind as P, StmtKind as S, TargetKind as T, *};

llk::grammar! {
    /// The syntax of Python 3.13.
    pub grammar Python;

    /// A whole file.
    pub module -> Suite<'_> = all:statements? { all.unwrap_or_default() };

    statements -> Suite<'_> = line:statement { add_line(Vec::new(), line) } | all:statements line:statement { add_line(all, line) };
    #[name = "a statement"]
    statement -> Line<'_> = stmt_list | one:compound_stmt { (one, Vec::new()) };
    stmt_list -> Line<'_> = simple_stmt (";" simple_stmt)* _:";"? _:NEWLINE;
    suite -> Suite<'_> = line:stmt_list { add_line(Vec::new(), line) } | _:NEWLINE _:INDENT statements _:DEDENT;

    /// One or more, and a comma may follow the last.
    commas<X> -> Vec<X> = X ++ "," _:","?;
    /// The same, with at least one comma.
    tuple<X> -> Vec<X> = first:X "," rest:commas<X>? { prepend(first, rest) };

    // Simple statements

    simple_stmt -> Stmt<'_>
        = kind:(assignment_stmt | import_stmt | keyword_stmt) span:@span { kind.at(span) }
        | value:value span:@span { S::Expr(value).at(span) }
        | @error span:@span { S::Error.at(span) };

    assignment_stmt -> S<'_>
        = targets:(target_list "=")+ value:value { S::Assign { targets, value } }
        | target:single_target op:augop value:value { S::AugAssign { target: target.into(), op, value } }
        | target:single_target ":" annotation:expression value:("=" value)?
            { S::AnnAssign { target: target.into(), annotation: annotation.into(), value } };
    value -> Expr<'_> = starred_list | yield_expression;
    augop -> BinOp
        = "+=" { BinOp::Add } | "-=" { BinOp::Sub } | "*=" { BinOp::Mult } | "@=" { BinOp::MatMult }
        | "/=" { BinOp::Div } | "//=" { BinOp::FloorDiv } | "%=" { BinOp::Mod } | "**=" { BinOp::Pow }
        | ">>=" { BinOp::RShift } | "<<=" { BinOp::LShift }
        | "&=" { BinOp::BitAnd } | "^=" { BinOp::BitXor } | "|=" { BinOp::BitOr };

    keyword_stmt -> S<'_>
        = "assert" test:expression message:("," expression)? { S::Assert { test, message: message.map(Box::new) } }
        | "pass" { S::Pass }
        | "del" targets:commas<del_target> { S::Delete(targets) }
        | "return" value:starred_list? { S::Return(value) }
        | "raise" { S::Raise { exception: None, cause: None } }
        | "raise" e:expression cause:("from" expression)? { S::Raise { exception: Some(e), cause: cause.map(Box::new) } }
        | "break" { S::Break }
        | "continue" { S::Continue }
        | "global" names:name ++ "," { S::Global(names) }
        | "nonlocal" names:name ++ "," { S::Nonlocal(names) }
        | "type" name:alias_name type_params:type_params "=" e:expression { S::TypeAlias { name, type_params, value: e.into() } };
    alias_name -> Node<&str> = name:name span:@span { name.at(span) };

    import_stmt -> S<'_>
        = "import" names:module_alias ++ "," { S::Import(names) }
        | "from" level:dots? module:dotted_name "import" names:imported { S::ImportFrom { level: level.unwrap_or(0), module, names } }
        | "from" level:dots "import" names:imported { S::ImportFrom { level, module: Vec::new(), names } };
    dots -> usize = all:("." | "...")+ { all.concat().len() };
    dotted_name -> DottedName<'_> = name ++ ".";
    imported -> Vec<Node<Alias<'_>>> = name_alias ++ "," | "(" commas<name_alias> ")" | "*" { Vec::new() };
    module_alias -> Node<Alias<'_>> = path:dotted_name name:("as" name)? span:@span { Alias { path, name }.at(span) };
    name_alias -> Node<Alias<'_>> = old:name name:("as" name)? span:@span { Alias { path: vec![old], name }.at(span) };

    // Targets

    target_list -> Target<'_> = star_target | all:tuple<star_target> span:@span { T::Tuple(all).at(span) };
    star_target -> Target<'_> = target | "*" inner:target span:@span { T::Starred(inner.into()).at(span) };
    target -> Target<'_>
        = place
        | "(" target ")"
        | "(" all:tuple<star_target>? ")" span:@span { T::Tuple(all.unwrap_or_default()).at(span) }
        | "[" all:commas<star_target>? "]" span:@span { T::List(all.unwrap_or_default()).at(span) };
    del_target -> Target<'_>
        = place
        | "(" del_target ")"
        | "(" all:tuple<del_target>? ")" span:@span { T::Tuple(all.unwrap_or_default()).at(span) }
        | "[" all:commas<del_target>? "]" span:@span { T::List(all.unwrap_or_default()).at(span) };
    single_target -> Target<'_> = place | "(" single_target ")";
    place -> Target<'_>
        = name:name span:@span { T::Name(name).at(span) }
        | object:primary "." name:name span:@span { T::Attribute(object.into(), name).at(span) }
        | object:primary "[" key:slices "]" span:@span { T::Subscript(object.into(), key.into()).at(span) };

    // Compound statements

    compound_stmt -> Stmt<'_>
        = kind:(if_stmt | while_stmt | for_stmt | try_stmt | with_stmt | match_stmt | funcdef | classdef) span:@span
            { kind.at(span) }
        | @error span:@span { S::Error.at(span) };

    if_stmt -> S<'_> = "if" branches:(named_expression ":" suite) ++ "elif" otherwise:else_clause? { S::If { branches, otherwise } };
    else_clause -> Suite<'_> = "else" ":" suite;
    while_stmt -> S<'_>
        = "while" test:named_expression ":" body:suite otherwise:else_clause? { S::While { test: test.into(), body, otherwise } };
    for_stmt -> S<'_>
        = is_async:is_async "for" target:target_list "in" iter:starred_list ":" body:suite otherwise:else_clause?
            { S::For(Box::new(For { is_async, target, iter, body, otherwise })) };
    is_async -> bool = "async" { true } | () { false };

    try_stmt -> S<'_>
        = "try" ":" body:suite handlers:(except_clause+ | except_star_clause+) otherwise:else_clause? finally:finally_clause?
            { S::Try(Box::new(Try { body, handlers, otherwise, finally })) }
        | "try" ":" body:suite finally:finally_clause
            { S::Try(Box::new(Try { body, handlers: Vec::new(), otherwise: None, finally: Some(finally) })) };
    except_clause -> Handler<'_>
        = "except" caught:(expression ("as" name)?)? ":" body:suite { Handler { is_group: false, caught, body } };
    except_star_clause -> Handler<'_>
        = "except" "*" caught:(expression ("as" name)?) ":" body:suite { Handler { is_group: true, caught: Some(caught), body } };
    finally_clause -> Suite<'_> = "finally" ":" suite;

    with_stmt -> S<'_> = is_async:is_async "with" items:with_items ":" body:suite { S::With { is_async, items, body } };
    /// Without an `as`, items in parentheses are also a tuple, so they are read as one.
    with_items -> Vec<WithItem<'_>>
        = all:with_item ++ "," { WithItem::unpack_lone_tuple(all) }
        | "(" before:(bare_item ",")* item:bound_item after:("," with_item)* ","? ")" { append(before, Some(prepend(item, Some(after)))) };
    with_item -> WithItem<'_> = bare_item | bound_item;
    bare_item -> WithItem<'_> = context:expression { WithItem { context, target: None } };
    bound_item -> WithItem<'_> = context:expression "as" target:star_target { WithItem { context, target: Some(target) } };

    funcdef -> S<'_>
        = decorators:decorator* is_async:is_async "def" name:name type_params:type_params
          "(" parameters:parameter_list<parameter, star_parameter> ")" returns:("->" expression)? ":" body:suite
            { S::FunctionDef(Box::new(FunctionDef { decorators, is_async, name, type_params, parameters, returns, body })) };
    classdef -> S<'_>
        = decorators:decorator* "class" name:name type_params:type_params bases:arguments? ":" body:suite
            { S::ClassDef(Box::new(ClassDef { decorators, name, type_params, arguments: bases.unwrap_or_default(), body })) };
    decorator -> Expr<'_> = "@" named_expression _:NEWLINE;

    type_params -> Vec<Node<TypeParam<'_>>> = "[" commas<type_param> "]" | () { Vec::new() };
    type_param -> Node<TypeParam<'_>>
        = name:name bound:(":" expression)? default:("=" expression)? span:@span { TypeParam::TypeVar { name, bound, default }.at(span) }
        | "*" name:name default:("=" starred_expression)? span:@span { TypeParam::TypeVarTuple { name, default }.at(span) }
        | "**" name:name default:("=" expression)? span:@span { TypeParam::ParamSpec { name, default }.at(span) };

    // Parameters. `X` is one of a function or of a lambda, and `STAR` one that follows `*`.

    parameter_list<X, STAR> -> Parameters<'_>
        = () { Parameters::default() }
        | rest:starred_parameters<X, STAR> ","? { rest }
        | front:positional_parameters<X> rest:("," starred_parameters<X, STAR>)? ","?
            { Parameters { positional_only: front.0, positional: front.1, ..rest.unwrap_or_default() } };
    /// Those before a `/`, and the others. After one with a default, all have one.
    positional_parameters<X> -> (Vec<Parameter<'_>>, Vec<Parameter<'_>>)
        = all:(required<X> | some_optional<X>) { (Vec::new(), all) }
        | only:required<X> "," "/" rest:("," (required<X> | some_optional<X>))? { (only, rest.unwrap_or_default()) }
        | only:some_optional<X> "," "/" rest:("," optional<X>)* { (only, rest) };
    required<X> -> Vec<Parameter<'_>> = one:X { vec![one] } | mut all:required<X> "," one:X { all.push(one); all };
    some_optional<X> -> Vec<Parameter<'_>>
        = optional<X> ++ ","
        | before:required<X> "," all:optional<X> ++ "," { append(before, Some(all)) };
    optional<X> -> Parameter<'_> = one:X "=" default:expression { one.with_default(default) };
    starred_parameters<X, STAR> -> Parameters<'_>
        = "*" star:STAR keyword_only:("," (X | optional<X>))* last:("," "**" X)?
            { Parameters { star: Some(star.into()), keyword_only, double_star: last.map(Box::new), ..Parameters::default() } }
        | "*" keyword_only:("," (X | optional<X>))+ last:("," "**" X)?
            { Parameters { keyword_only, double_star: last.map(Box::new), ..Parameters::default() } }
        | "**" last:X { Parameters { double_star: Some(last.into()), ..Parameters::default() } };
    parameter -> Parameter<'_> = name:name annotation:(":" expression)? span:@span { Parameter::new(name, annotation, span) };
    star_parameter -> Parameter<'_> = name:name annotation:(":" starred_expression)? span:@span { Parameter::new(name, annotation, span) };
    lambda_parameter -> Parameter<'_> = name:name span:@span { Parameter::new(name, None, span) };

    // The match statement

    match_stmt -> S<'_> = "match" subject:subject ":" NEWLINE INDENT cases:case_block+ DEDENT { S::Match { subject, cases } };
    subject -> Expr<'_> = named_expression | all:tuple<flexible_expression> span:@span { E::Tuple(all).at(span) };
    case_block -> Case<'_> = "case" pattern:patterns guard:("if" named_expression)? ":" body:suite { Case { pattern, guard, body } };

    patterns -> Pattern<'_> = pattern | all:tuple<maybe_star_pattern> span:@span { P::Sequence(all).at(span) };
    #[name = "a pattern"]
    pattern -> Pattern<'_> = or_pattern | inner:or_pattern "as" name:capture span:@span { P::As(inner.into(), name).at(span) };
    or_pattern -> Pattern<'_>
        = closed_pattern
        | first:closed_pattern rest:("|" closed_pattern)+ span:@span { P::Or(prepend(first, Some(rest))).at(span) };
    closed_pattern -> Pattern<'_>
        = value:(literal_pattern | !"_" value_pattern) span:@span { P::Value(value).at(span) }
        | name:capture span:@span { P::Capture(name).at(span) }
        | "_" span:@span { P::Wildcard.at(span) }
        | "(" pattern ")"
        | all:("(" tuple<maybe_star_pattern>? ")" | "[" commas<maybe_star_pattern>? "]") span:@span
            { P::Sequence(all.unwrap_or_default()).at(span) }
        | kind:(mapping_pattern | class_pattern) span:@span { kind.at(span) };
    capture -> &str = !"_" name;
    maybe_star_pattern -> Pattern<'_>
        = pattern | "*" name:capture span:@span { P::Star(Some(name)).at(span) } | "*" "_" span:@span { P::Star(None).at(span) };

    literal_pattern -> Expr<'_>
        = signed<real> | signed<imaginary> | l:signed<real> op:add_op r:imaginary { l.binary(op, r) } | strings | singleton;
    signed<X> -> Expr<'_> = X | "-" number:X span:@span { E::Unary(UnaryOp::USub, number.into()).at(span) };
    value_pattern -> Expr<'_> = object:name_or_attr "." name:name span:@span { object.then(Step::Attribute(name), span) };
    name_or_attr -> Expr<'_> = identifier | value_pattern;

    mapping_pattern -> P<'_>
        = "{" rest:("**" capture _:","?)? "}" { P::Mapping { items: Vec::new(), rest } }
        | "{" items:((literal_pattern | value_pattern) ":" pattern) ++ "," rest:("," "**" capture)? ","? "}" { P::Mapping { items, rest } };
    class_pattern -> P<'_>
        = !"_" class:name_or_attr "(" keywords:commas<keyword_pattern>? ")"
            { P::Class { class: class.into(), positional: Vec::new(), keywords: keywords.unwrap_or_default() } }
        | !"_" class:name_or_attr "(" positional:pattern ++ "," keywords:("," keyword_pattern)* ","? ")"
            { P::Class { class: class.into(), positional, keywords } };
    keyword_pattern -> (&str, Pattern<'_>) = name "=" pattern;

    // Expressions, from the loosest to the tightest

    starred_list -> Expr<'_> = starred_expression | all:tuple<starred_expression> span:@span { E::Tuple(all).at(span) };
    starred_expression -> Expr<'_> = expression | starred<arithmetic>;
    flexible_expression -> Expr<'_> = named_expression | starred<arithmetic>;
    starred<X> -> Expr<'_> = "*" value:X span:@span { E::Starred(value.into()).at(span) };
    named_expression -> Expr<'_> = expression | name:name ":=" value:expression span:@span { E::Named(name, value.into()).at(span) };
    yield_expression -> Expr<'_>
        = "yield" value:starred_list? span:@span { E::Yield(value.map(Box::new)).at(span) }
        | "yield" "from" value:expression span:@span { E::YieldFrom(value.into()).at(span) };

    #[name = "an expression"]
    expression -> Expr<'_>
        = #[prec(1)] "lambda" parameters:parameter_list<lambda_parameter, lambda_parameter> ":" body:expression span:@span
            { E::Lambda(parameters.into(), body.into()).at(span) }
        | #[right(2)] yes:expression "if" test:boolean "else" no:expression span:@span { E::Conditional([yes, test, no].into()).at(span) }
        | boolean
        | @error span:@span { E::Error.at(span) };

    #[name = "an expression"]
    boolean -> Expr<'_>
        = #[left(1)] l:boolean "or" r:boolean { l.boolean(BoolOp::Or, r) }
        | #[left(2)] l:boolean "and" r:boolean { l.boolean(BoolOp::And, r) }
        | #[prec(3)] "not" value:boolean span:@span { E::Unary(UnaryOp::Not, value.into()).at(span) }
        | comparison;

    comparison -> Expr<'_> = arithmetic | l:arithmetic rest:(comp_op arithmetic)+ span:@span { E::Compare(l.into(), rest).at(span) };
    comp_op -> CompareOp
        = "==" { CompareOp::Eq } | "!=" { CompareOp::NotEq } | "<" { CompareOp::Lt } | "<=" { CompareOp::LtE }
        | ">" { CompareOp::Gt } | ">=" { CompareOp::GtE } | "is" { CompareOp::Is } | "is" "not" { CompareOp::IsNot }
        | "in" { CompareOp::In } | "not" "in" { CompareOp::NotIn };

    #[name = "an expression"]
    arithmetic -> Expr<'_>
        = #[left(1)] l:arithmetic "|" r:arithmetic { l.binary(BinOp::BitOr, r) }
        | #[left(2)] l:arithmetic "^" r:arithmetic { l.binary(BinOp::BitXor, r) }
        | #[left(3)] l:arithmetic "&" r:arithmetic { l.binary(BinOp::BitAnd, r) }
        | #[left(4)] l:arithmetic op:shift_op r:arithmetic { l.binary(op, r) }
        | #[left(5)] l:arithmetic op:add_op r:arithmetic { l.binary(op, r) }
        | #[left(6)] l:arithmetic op:mul_op r:arithmetic { l.binary(op, r) }
        | #[prec(7)] op:unary_op value:arithmetic span:@span { E::Unary(op, value.into()).at(span) }
        | #[right(8)] l:arithmetic "**" r:arithmetic { l.binary(BinOp::Pow, r) }
        | "await" value:primary span:@span { E::Await(value.into()).at(span) }
        | primary;
    shift_op -> BinOp = "<<" { BinOp::LShift } | ">>" { BinOp::RShift };
    add_op -> BinOp = "+" { BinOp::Add } | "-" { BinOp::Sub };
    mul_op -> BinOp = "*" { BinOp::Mult } | "@" { BinOp::MatMult } | "/" { BinOp::Div } | "//" { BinOp::FloorDiv } | "%" { BinOp::Mod };
    unary_op -> UnaryOp = "+" { UnaryOp::UAdd } | "-" { UnaryOp::USub } | "~" { UnaryOp::Invert };

    primary -> Expr<'_>
        = atom
        | object:primary "." name:name span:@span { object.then(Step::Attribute(name), span) }
        | object:primary "[" key:slices "]" span:@span { object.then(Step::Subscript(key.into()), span) }
        | callee:primary all:arguments span:@span { callee.then(Step::Call(all), span) }
        | callee:primary one:generator span:@span { callee.then(Step::Call(vec![Argument::Positional(one)]), span) };

    slices -> Expr<'_>
        = slice
        | one:starred<expression> span:@span { E::Tuple(vec![one]).at(span) }
        | all:tuple<(slice | starred<expression>)> span:@span { E::Tuple(all).at(span) };
    slice -> Expr<'_>
        = named_expression
        | lower:expression? ":" upper:expression? stride:(":" expression?)? span:@span
            { E::Slice([lower, upper, stride.flatten()].into()).at(span) };

    arguments -> Vec<Argument<'_>> = "(" all:(argument_list _:","?)? ")" { all.unwrap_or_default() };
    /// After a keyword, only a starred argument can be positional. After `**`, none can.
    argument_list -> Vec<Argument<'_>>
        = all:positional_item ++ "," rest:("," keyword_arguments)? { append(all, rest) }
        | keyword_arguments;
    keyword_arguments -> Vec<Argument<'_>>
        = first:keyword_item more:("," (keyword_item | starred_item))* rest:("," last_arguments)? { append(prepend(first, Some(more)), rest) }
        | last_arguments;
    last_arguments -> Vec<Argument<'_>>
        = first:double_starred_item rest:("," (keyword_item | double_starred_item))* { prepend(first, Some(rest)) };
    positional_item -> Argument<'_> = value:named_expression { Argument::Positional(value) } | starred_item;
    starred_item -> Argument<'_> = value:starred<expression> { Argument::Positional(value) };
    keyword_item -> Argument<'_> = name:name "=" value:expression { Argument::Keyword(name, value.into()) };
    double_starred_item -> Argument<'_> = "**" value:expression { Argument::DoubleStarred(value.into()) };

    atom -> Expr<'_> = identifier | singleton | real | imaginary | strings | generator | kind:enclosure span:@span { kind.at(span) };
    enclosure -> E<'_>
        = "..." { E::Ellipsis }
        | "(" inner:(named_expression | yield_expression) ")" { E::Group(inner.into()) }
        | "(" all:tuple<flexible_expression>? ")" { E::Tuple(all.unwrap_or_default()) }
        | "[" all:commas<flexible_expression>? "]" { E::List(all.unwrap_or_default()) }
        | "[" all:comprehension<named_expression> "]" { E::ListComp(all) }
        | "{" all:commas<flexible_expression> "}" { E::Set(all) }
        | "{" all:comprehension<named_expression> "}" { E::SetComp(all) }
        | "{" all:commas<dict_item>? "}" { E::Dict(all.unwrap_or_default()) }
        | "{" all:comprehension<key_value> "}" { E::DictComp(all) };
    dict_item -> (Option<Expr<'_>>, Expr<'_>) = pair:key_value { (Some(pair.0), pair.1) } | "**" value:arithmetic { (None, value) };
    key_value -> (Expr<'_>, Expr<'_>) = expression ":" expression;
    generator -> Expr<'_> = "(" all:comprehension<named_expression> ")" span:@span { E::Generator(all).at(span) };
    comprehension<X> -> Box<Comprehension<'_, X>> = item:X clauses:comp_for+ { Box::new(Comprehension { item, clauses }) };
    comp_for -> ForClause<'_>
        = is_async:is_async "for" target:target_list "in" iter:boolean conditions:("if" boolean)*
            { ForClause { is_async, target, iter, conditions } };

    identifier -> Expr<'_> = name:name span:@span { E::Name(name).at(span) };
    /// The soft keywords are names too.
    #[name = "a name"]
    name -> &str = NAME | "match" | "case" | "type" | "_";
    singleton -> Expr<'_> = "None" span:@span { E::None.at(span) } | "True" span:@span { E::True.at(span) } | "False" span:@span { E::False.at(span) };
    real -> Expr<'_> = text:NUMBER span:@span { E::Number(text).at(span) };
    imaginary -> Expr<'_> = text:IMAGINARY span:@span { E::Number(text).at(span) };

    // Strings

    strings -> Expr<'_>
        = first:string rest:string* span:@span { E::strings(first, rest).at(span) }
        | all:BYTES+ span:@span { E::Bytes(all).at(span) };
    /// Each kind of f-string says which quotes and line breaks its format specifications may hold.
    string -> StringPart<'_>
        = text:STRING { StringPart::Plain(text) }
        | fstring<(F_SINGLE | RF_SINGLE), (DOUBLE | DOUBLES)>
        | fstring<(F_DOUBLE | RF_DOUBLE), (SINGLE | SINGLES)>
        | fstring<(F_SINGLES | RF_SINGLES), (SINGLE | DOUBLE | DOUBLES | LINE_BREAK)>
        | fstring<(F_DOUBLES | RF_DOUBLES), (SINGLE | DOUBLE | SINGLES | LINE_BREAK)>;
    fstring<START, OTHER> -> StringPart<'_>
        = start:START pieces:(text<F_TEXT> | replacement_field<OTHER>)* F_END { StringPart::Formatted(start, pieces) };
    text<X> -> Piece<'_> = text:X { Piece::Text(text) };
    replacement_field<OTHER> -> Piece<'_>
        = "{" value:value equals:"="? conversion:CONVERSION? format:format_spec<OTHER>? "}"
            { Piece::Field(Box::new(Field { value, shows_source: equals.is_some(), conversion, format })) };
    format_spec<OTHER> -> Vec<Piece<'_>>
        = colon:FORMAT_START rest:(text<(F_TEXT | OTHER)> | replacement_field<OTHER>)*
            { if colon == ":=" { prepend(Piece::Text(&colon[1..]), Some(rest)) } else { rest } };

    // Tokens

    skip r"[ \t\f]+";
    skip r"\\\n";
    skip COMMENT = r"#.*";
    #[name = "the end of the line"] token NEWLINE = @newline;
    #[name = "an indented block"] token INDENT = @indent;
    #[name = "the end of the block"] token DEDENT = @dedent;

    #[name = "a name"] token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";

    fragment DIGITS = r"[0-9](_?[0-9])*";
    fragment FLOAT = r"((?&DIGITS)?\.(?&DIGITS)|(?&DIGITS)\.)(?&EXPONENT)?|(?&DIGITS)(?&EXPONENT)";
    fragment EXPONENT = r"[eE][+-]?(?&DIGITS)";
    fragment INTEGER = r"[1-9](_?[0-9])*|0(_?0)*|0[bB](_?[01])+|0[oO](_?[0-7])+|0[xX](_?[[:xdigit:]])+";
    #[name = "a number"] token NUMBER = r"(?&INTEGER)|(?&FLOAT)";
    #[name = "an imaginary number"] token IMAGINARY = r"((?&FLOAT)|(?&DIGITS))[jJ]";

    fragment RAW_ESCAPE = r"\\(.|\n)";
    fragment BYTE_ESCAPE = r"\\([[:ascii:]--x]|\n|x[[:xdigit:]]{2})";
    fragment CODE_ESCAPE = r"\\((x|u[[:xdigit:]]{2}|U00(0[[:xdigit:]]|10)[[:xdigit:]]{2})[[:xdigit:]]{2}|N\{[[:alnum:] -]+\})";
    fragment ESCAPE = r"\\([^xuUN\n]|\n)|(?&CODE_ESCAPE)";
    fragment RAW_QUOTED = r#"(?x) ' ([^'\\\n] | (?&RAW_ESCAPE))* ' | ''' ('{0,2} ([^'\\] | (?&RAW_ESCAPE)))* '''
                                | " ([^"\\\n] | (?&RAW_ESCAPE))* " | """ ("{0,2} ([^"\\] | (?&RAW_ESCAPE)))* """ "#;
    #[name = "a string"]
    token STRING = r#"(?x) [rR] (?&RAW_QUOTED) | [uU]? (
          ' ([^'\\\n] | (?&ESCAPE))* ' | ''' ('{0,2} ([^'\\] | (?&ESCAPE)))* '''
        | " ([^"\\\n] | (?&ESCAPE))* " | """ ("{0,2} ([^"\\] | (?&ESCAPE)))* """ )"#;
    #[name = "bytes"]
    token BYTES = r#"(?x) [bB] (
          ' ([[:ascii:]--['\\\n]] | (?&BYTE_ESCAPE))* ' | ''' ('{0,2} ([[:ascii:]--['\\]] | (?&BYTE_ESCAPE)))* '''
        | " ([[:ascii:]--["\\\n]] | (?&BYTE_ESCAPE))* " | """ ("{0,2} ([[:ascii:]--["\\]] | (?&BYTE_ESCAPE)))* """ )
        | ([bB][rR] | [rR][bB]) (
          ' ([[:ascii:]--['\\\n]] | \\([[:ascii:]] | \n))* ' | ''' ('{0,2} ([[:ascii:]--['\\]] | \\[[:ascii:]]))* '''
        | " ([[:ascii:]--["\\\n]] | \\([[:ascii:]] | \n))* " | """ ("{0,2} ([[:ascii:]--["\\]] | \\[[:ascii:]]))* """ )"#;

    // No rule takes these. They lose every tie to the tokens above, and make one mistake one token.
    #[allow(unused)] token MALFORMED_NUMBER = r"(0[bBoO])?[0-9_--_][0-9_]*|0[bBoOxX]|(?&INTEGER)(as|from)";
    #[allow(unused)] token MALFORMED_STRING = r"([uUbB]|[bB][rR]|[rR][bB])?(?&RAW_QUOTED)";
    #[allow(unused)] token UNCLOSED_STRING = r#"([uUbBrR]|[bB][rR]|[rR][bB])?('''|""")"#;

    // An f-string has a mode for its text, one for a field's expression, and one for a format specification.
    // Brackets lead back to `main`, where a `:` does not end the expression.
    #[push(main)] token "(";
    #[push(main)] token "[";
    #[push(main)] token "{";
    #[pop] token ")";
    #[pop] token "]";
    #[pop] token "}";

    #[name = "an f-string"] #[push(single)] token F_SINGLE = r"[fF]'";
    #[name = "an f-string"] #[push(double)] token F_DOUBLE = r#"[fF]""#;
    #[name = "an f-string"] #[push(singles)] token F_SINGLES = r"[fF]'''";
    #[name = "an f-string"] #[push(doubles)] token F_DOUBLES = r#"[fF]""""#;
    #[name = "an f-string"] #[push(raw_single)] token RF_SINGLE = r"(?i:rf|fr)'";
    #[name = "an f-string"] #[push(raw_double)] token RF_DOUBLE = r#"(?i:rf|fr)""#;
    #[name = "an f-string"] #[push(raw_singles)] token RF_SINGLES = r"(?i:rf|fr)'''";
    #[name = "an f-string"] #[push(raw_doubles)] token RF_DOUBLES = r#"(?i:rf|fr)""""#;

    // A backslash does not escape a brace, so the text may end with one.
    fragment F = r"\\?(\{\{|\}\})|\\(\r\n|[^xuUN{}])|(?&CODE_ESCAPE)";
    fragment RF = r"\\?(\{\{|\}\})|\\(\r\n|[^{}])";
    mode fields { #[push(field)] token "{"; }
    mode single: fields { token F_TEXT = r"([^'\\{}\r\n]|(?&F))+|\\"; #[pop] token F_END = r"'"; }
    mode double: fields { token F_TEXT = r#"([^"\\{}\r\n]|(?&F))+|\\"#; #[pop] token F_END = r#"""#; }
    mode singles: fields { token F_TEXT = r"([^'\\{}]|(?&F))+|\\|'"; #[pop] token F_END = r"'''"; }
    mode doubles: fields { token F_TEXT = r#"([^"\\{}]|(?&F))+|\\|""#; #[pop] token F_END = r#"""""#; }
    mode raw_single: fields { token F_TEXT = r"([^'\\{}\r\n]|(?&RF))+|\\"; #[pop] token F_END = r"'"; }
    mode raw_double: fields { token F_TEXT = r#"([^"\\{}\r\n]|(?&RF))+|\\"#; #[pop] token F_END = r#"""#; }
    mode raw_singles: fields { token F_TEXT = r"([^'\\{}]|(?&RF))+|\\|'"; #[pop] token F_END = r"'''"; }
    mode raw_doubles: fields { token F_TEXT = r#"([^"\\{}]|(?&RF))+|\\|""#; #[pop] token F_END = r#"""""#; }

    mode field: main {
        #[name = "a conversion"] token CONVERSION = r"![sra]";
        #[name = "\":\""] #[switch(format)] token FORMAT_START = r":=?";
    }
    mode format: fields {
        token F_TEXT = r#"([^'"\\{}\r\n]|\\(\r\n|[^{}])|(?&CODE_ESCAPE))+|\\"#;
        token SINGLE = r"'";
        token DOUBLE = r#"""#;
        token SINGLES = r"'''";
        token DOUBLES = r#"""""#;
        token LINE_BREAK = r"\r\n?|\n";
        #[pop] token "}";
    }
}
