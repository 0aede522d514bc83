//! SQLite's SELECT, INSERT, UPDATE, DELETE and CREATE TABLE, with rules named after its syntax diagrams.
//!
//! Left out: every other statement, and what SQLite added after 3.40. WITH is never a name, and
//! FILTER, OVER and WINDOW are aliases only after AS. The words of a join come in the diagram's order.

use super::ast::*;

llk::grammar! {
    #![ignore_case]

    /// The core of SQLite's dialect.
    pub grammar Sql;

    /// Statements with `;` between them.
    pub script -> Vec<Stmt<'input>> = stmts:(stmt?) ++ ";" { stmts.into_iter().flatten().collect() };

    #[name = "a statement"]
    stmt -> Stmt<'input>
        = s:select_stmt { Stmt::Select(s) }
        | s:insert_stmt { Stmt::Insert(s) }
        | s:update_stmt { Stmt::Update(s) }
        | s:delete_stmt { Stmt::Delete(s) }
        | s:create_table_stmt { Stmt::CreateTable(s) };

    list<T> -> Vec<T> = T ++ ",";

    parenthesized<T> -> Vec<T> = "(" T ++ "," ")";

    // SELECT

    select_stmt -> Box<Select<'input>>
        = with:with_clause? first:select_core rest:(compound_operator select_core)*
          order_by:order_by limit:limit?
            { Select { with, first, rest, order_by, limit }.checked()? };

    with_clause -> With<'input>
        = "with" recursive:"recursive"? tables:list<common_table_expression>
            { With { recursive: recursive.is_some(), tables } };

    common_table_expression -> CommonTable<'input>
        = name:name columns:column_names "as" materialized:(polarity "materialized")?
          "(" select:select_stmt ")"
            { CommonTable { name, columns, materialized, select } };

    select_core -> Box<SelectCore<'input>>
        = "select" distinct:distinct columns:list<result_column> from:from_clause? filter:where_clause?
          group_by:("group" "by" list<expr>)? having:("having" expr)? windows:("window" list<named_window>)?
            {
                let (group_by, windows) = (group_by.unwrap_or_default(), windows.unwrap_or_default());
                Box::new(SelectCore::Select { distinct, columns, from, filter, group_by, having, windows })
            }
        | "values" rows:list<parenthesized<expr>> { Box::new(SelectCore::Values(rows)) };

    compound_operator -> Compound
        = "union" { Compound::Union } | "union" "all" { Compound::UnionAll }
        | "intersect" { Compound::Intersect } | "except" { Compound::Except };

    distinct -> bool = "distinct" { true } | "all"? { false };

    result_column -> ResultColumn<'input>
        = expr:expr alias:("as" name | column_alias)? { ResultColumn::Expr { expr, alias } }
        | "*" { ResultColumn::All }
        | table:qualifier "." "*" { ResultColumn::AllOf(table) };

    from_clause -> Box<Tables<'input>> = "from" join_clause;

    join_clause -> Box<Tables<'input>>
        = first:joined_table joins:(join_operator joined_table)* { Tables::new(first, joins)? };

    /// In `INSERT … SELECT … FROM t ON CONFLICT`, SQLite gives the ON to the table, even to the first.
    joined_table -> (Table<'input>, Option<JoinConstraint<'input>>)
        = table_or_subquery #[prefer] join_constraint?;

    table_or_subquery -> Table<'input>
        = name:qualified_name alias:table_alias? index:index_hint? { Table::Named { name, alias, index } }
        | name:qualified_name "(" args:expr ** "," ")" alias:table_alias?
            { Table::Function { name, args, alias } }
        | "(" select:select_stmt ")" alias:table_alias? { Table::Subquery { select, alias } }
        | "(" tables:join_clause ")" alias:table_alias? { Table::Nested { tables, alias } };

    table_alias -> &'input str = "as" name | bare_name;

    index_hint -> IndexHint<'input>
        = "indexed" "by" name:name { IndexHint::IndexedBy(name) }
        | "not" "indexed" { IndexHint::NotIndexed };

    join_operator -> JoinOperator
        = "," { JoinOperator { natural: false, kind: JoinKind::Inner } }
        | natural:"natural"? kind:join_kind "join" { JoinOperator { natural: natural.is_some(), kind } };

    join_kind -> JoinKind
        = "inner"? { JoinKind::Inner } | "cross" { JoinKind::Cross } | "left" "outer"? { JoinKind::Left }
        | "right" "outer"? { JoinKind::Right } | "full" "outer"? { JoinKind::Full };

    join_constraint -> JoinConstraint<'input>
        = "on" e:expr { JoinConstraint::On(e) }
        | "using" columns:parenthesized<name> { JoinConstraint::Using(columns) };

    where_clause -> Expr<'input> = "where" expr;

    order_by -> Vec<OrderingTerm<'input>>
        = terms:("order" "by" list<ordering_term>)? { terms.unwrap_or_default() };

    ordering_term -> OrderingTerm<'input>
        = expr:expr order:order? nulls:nulls? { OrderingTerm { expr, order, nulls } };

    order -> Order = "asc" { Order::Asc } | "desc" { Order::Desc };

    nulls -> Nulls = "nulls" "first" { Nulls::First } | "nulls" "last" { Nulls::Last };

    limit -> Box<Limit<'input>>
        = "limit" count:expr offset:("offset" expr)? { Box::new(Limit { count, offset }) }
        | "limit" offset:expr "," count:expr { Box::new(Limit { count, offset: Some(offset) }) };

    // Windows

    named_window -> (&'input str, Box<Window<'input>>) = name "as" "(" window_defn ")";

    /// A ROWS, RANGE or GROUPS at the start begins the frame and does not name a window.
    window_defn -> Box<Window<'input>>
        = #[prefer] window_clauses
        | base:name mut window:window_clauses { window.base = Some(base); window };

    window_clauses -> Box<Window<'input>>
        = partition_by:("partition" "by" list<expr>)? order_by:order_by frame:frame_spec?
            {
                let partition_by = partition_by.unwrap_or_default();
                Box::new(Window { base: None, partition_by, order_by, frame })
            };

    frame_spec -> Frame<'input>
        = unit:frame_unit "between" start:frame_bound<"preceding"> "and" end:frame_bound<"following">
          exclude:frame_exclude? { Frame { unit, start, end, exclude } }
        | unit:frame_unit start:frame_bound<"preceding"> exclude:frame_exclude?
            { Frame { unit, start, end: Bound::CurrentRow, exclude } };

    frame_unit -> FrameUnit
        = "range" { FrameUnit::Range } | "rows" { FrameUnit::Rows } | "groups" { FrameUnit::Groups };

    frame_bound<Side> -> Bound<'input>
        = #[prefer] "unbounded" Side { Bound::Unbounded }
        | "current" "row" { Bound::CurrentRow }
        | e:expr "preceding" { Bound::Preceding(e.frame_offset()?) }
        | e:expr "following" { Bound::Following(e.frame_offset()?) };

    frame_exclude -> Exclude
        = "exclude" "no" "others" { Exclude::NoOthers } | "exclude" "current" "row" { Exclude::CurrentRow }
        | "exclude" "group" { Exclude::Group } | "exclude" "ties" { Exclude::Ties };

    // INSERT, UPDATE and DELETE

    insert_stmt -> Box<Insert<'input>>
        = with:with_clause? or:insert_verb "into" table:qualified_name alias:("as" name)? columns:column_names
          rows:insert_rows returning:returning_clause
            { Box::new(Insert { with, or, table, alias, columns, rows, returning }) };

    insert_verb -> Option<Resolution> = "insert" ("or" resolution)? | "replace" { Some(Resolution::Replace) };

    insert_rows -> Rows<'input>
        = select:select_stmt mut upserts:upsert_clause* last:("on" "conflict" upsert_action)?
            {
                upserts.extend(last.map(|action| Upsert { target: Vec::new(), filter: None, action }));
                Rows::Select { select, upserts }
            }
        | "default" "values" { Rows::Default };

    upsert_clause -> Upsert<'input>
        = "on" "conflict" target:parenthesized<ordering_term> filter:where_clause? action:upsert_action
            { Upsert { target, filter, action } };

    upsert_action -> UpsertAction<'input>
        = "do" "nothing" { UpsertAction::Nothing }
        | "do" "update" "set" set:list<assignment> filter:where_clause?
            { UpsertAction::Update { set, filter } };

    update_stmt -> Box<Update<'input>>
        = with:with_clause? "update" or:("or" resolution)? table:qualified_table_name "set"
          set:list<assignment> from:from_clause? filter:where_clause?
          returning:returning_clause order_by:order_by limit:limit?
            { Box::new(Update { with, or, table, set, from, filter, returning, order_by, limit }) };

    assignment -> Assignment<'input>
        = column:name ("=" | "==") value:expr { Assignment { columns: vec![column], value } }
        | columns:parenthesized<name> ("=" | "==") value:expr { Assignment { columns, value } };

    delete_stmt -> Box<Delete<'input>>
        = with:with_clause? "delete" "from" table:qualified_table_name filter:where_clause?
          returning:returning_clause order_by:order_by limit:limit?
            { Box::new(Delete { with, table, filter, returning, order_by, limit }) };

    qualified_table_name -> Table<'input>
        = name:qualified_name alias:("as" name)? index:index_hint? { Table::Named { name, alias, index } };

    returning_clause -> Vec<ResultColumn<'input>>
        = columns:("returning" list<result_column>)? { columns.unwrap_or_default() };

    resolution -> Resolution
        = "rollback" { Resolution::Rollback } | "abort" { Resolution::Abort } | "fail" { Resolution::Fail }
        | "ignore" { Resolution::Ignore } | "replace" { Resolution::Replace };

    // CREATE TABLE

    create_table_stmt -> Box<CreateTable<'input>>
        = "create" temp:("temp" | "temporary")? "table" guard:("if" "not" "exists")? name:qualified_name
          body:table_body
            {
                let (temporary, if_not_exists) = (temp.is_some(), guard.is_some());
                Box::new(CreateTable { temporary, if_not_exists, name, body })
            };

    table_body -> TableBody<'input>
        = "(" columns:list<column_def> constraints:("," table_constraint ++ (","?))? ")"
          options:table_option ** ","
            { TableBody::Columns { columns, constraints: constraints.unwrap_or_default(), options } }
        | "as" select:select_stmt { TableBody::As(select) };

    table_option -> TableOption
        = "without" "rowid" { TableOption::WithoutRowid } | "strict" { TableOption::Strict };

    column_def -> ColumnDef<'input>
        = name:name #[prefer] ty:type_name? constraints:column_constraint*
            { ColumnDef::new(name, ty, constraints) };

    /// Any words make a type, as in `UNSIGNED BIG INT`.
    type_name -> TypeName<'input>
        = #[prefer] words:bare_name+ size:("(" signed_number ("," signed_number)? ")")?
            { TypeName { words, size } };

    signed_number -> &'input str = ("+" | "-")? NUMBER text:@text { text };

    column_constraint -> ColumnConstraint<'input>
        = "constraint" name:name { ColumnConstraint::Name(name) }
        | "primary" "key" order:order? on_conflict:conflict_clause auto:"autoincrement"?
            { ColumnConstraint::PrimaryKey { order, on_conflict, autoincrement: auto.is_some() } }
        | "null" on_conflict:conflict_clause { ColumnConstraint::Null(on_conflict) }
        | "not" "null" on_conflict:conflict_clause { ColumnConstraint::NotNull(on_conflict) }
        | "unique" on_conflict:conflict_clause { ColumnConstraint::Unique(on_conflict) }
        | "check" "(" e:expr ")" { ColumnConstraint::Check(e) }
        | "default" e:default_value { ColumnConstraint::Default(e) }
        | "collate" name:bare_name { ColumnConstraint::Collate(name) }
        | clause:foreign_key_clause { ColumnConstraint::References(clause) }
        | timing:deferrable { ColumnConstraint::Timing(timing) }
        | ("generated" "always")? "as" "(" expr:expr ")" stored:stored
            { ColumnConstraint::Generated { expr, stored } };

    default_value -> Expr<'input>
        = "(" expr ")"
        | literal_value
        | op:sign e:literal_value { Expr::Unary(op, Box::new(e)) }
        | text:(function_name | "cast" | "raise") { Expr::String(text) };

    stored -> bool = "stored" { true } | "virtual"? { false };

    table_constraint -> TableConstraint<'input>
        = "constraint" name:name { TableConstraint::Name(name) }
        | "primary" "key" "(" columns:list<ordering_term> auto:"autoincrement"? ")"
          on_conflict:conflict_clause
            { TableConstraint::PrimaryKey { columns, autoincrement: auto.is_some(), on_conflict } }
        | "unique" columns:parenthesized<ordering_term> on_conflict:conflict_clause
            { TableConstraint::Unique { columns, on_conflict } }
        | "check" "(" expr:expr ")" on_conflict:conflict_clause
            { TableConstraint::Check { expr, on_conflict } }
        | "foreign" "key" columns:parenthesized<name> references:foreign_key_clause timing:deferrable?
            { TableConstraint::ForeignKey { columns, references, timing } };

    conflict_clause -> Option<Resolution> = ("on" "conflict" resolution)?;

    foreign_key_clause -> References<'input>
        = "references" table:name columns:column_names rules:reference_rule*
            { References { table, columns, rules } };

    reference_rule -> ReferenceRule<'input>
        = "on" "insert" action:reference_action { ReferenceRule::OnInsert(action) }
        | "on" "delete" action:reference_action { ReferenceRule::OnDelete(action) }
        | "on" "update" action:reference_action { ReferenceRule::OnUpdate(action) }
        | "match" name:name { ReferenceRule::Match(name) };

    reference_action -> Action
        = "set" "null" { Action::SetNull } | "set" "default" { Action::SetDefault }
        | "cascade" { Action::Cascade } | "restrict" { Action::Restrict } | "no" "action" { Action::Nothing };

    deferrable -> Timing
        = deferrable:polarity "deferrable" deferred:initially { Timing { deferrable, deferred } };

    initially -> bool = "initially" "deferred" { true } | ("initially" "immediate")? { false };

    // Expressions

    /// AND and OR have a rule to themselves, so that the AND of a BETWEEN is not taken for one.
    #[name = "an expression"]
    expr -> Expr<'input>
        = #[left(1)] l:expr "or" r:expr { l.then(Step::Binary(BinOp::Or, r)) }
        | #[left(2)] l:expr "and" r:expr { l.then(Step::Binary(BinOp::And, r)) }
        | operand;

    #[name = "an expression"]
    operand -> Expr<'input>
        = #[prec(1)] "not" e:operand { Expr::Unary(UnOp::Not, Box::new(e)) }
        | #[left(2)] l:operand op:equality r:operand { l.then(Step::Binary(op, r)) }
        | #[left(2)] l:operand not:not op:like pattern:operand
            { l.then(Step::Like { not, op, pattern, escape: None }) }
        | #[left(2)] l:operand "escape" r:operand { l.escaped_by(r)? }
        | #[left(2)] l:operand not:not "between" low:operand "and" high:operand
            { l.then(Step::Between { not, low, high }) }
        | #[prec(2)] l:operand not:not "in" set:in_set { l.then(Step::In { not, set }) }
        | #[prec(2)] l:operand "isnull" { l.then(Step::IsNull) }
        | #[prec(2)] l:operand ("notnull" | "not" "null") { l.then(Step::NotNull) }
        | #[left(3)] l:operand op:comparison r:operand { l.then(Step::Binary(op, r)) }
        | #[left(4)] l:operand op:bitwise r:operand { l.then(Step::Binary(op, r)) }
        | #[left(5)] l:operand op:additive r:operand { l.then(Step::Binary(op, r)) }
        | #[left(6)] l:operand op:multiplicative r:operand { l.then(Step::Binary(op, r)) }
        | #[left(7)] l:operand op:textual r:operand { l.then(Step::Binary(op, r)) }
        | #[prec(8)] l:operand "collate" name:bare_name { l.then(Step::Collate(name)) }
        | #[prec(9)] op:sign e:operand { Expr::Unary(op, Box::new(e)) }
        | #[prec(9)] "~" e:operand { Expr::Unary(UnOp::BitNot, Box::new(e)) }
        | primary;

    primary -> Expr<'input>
        = literal_value
        | name:PARAMETER { Expr::Parameter(name) }
        | column:column_name { Expr::Column(vec![column]) }
        | table:qualifier "." column:name { Expr::Column(vec![table, column]) }
        | schema:qualifier "." table:name "." column:name { Expr::Column(vec![schema, table, column]) }
        | name:function_name "(" args:function_arguments ")" filter:filter_clause? over:over_clause?
            { Expr::Call(Box::new(Call { name, args, filter, over })) }
        | items:parenthesized<expr> { Expr::Parenthesized(items) }
        | "(" select:select_stmt ")" { Expr::Subquery(select) }
        | "exists" "(" select:select_stmt ")" { Expr::Exists(select) }
        | "cast" "(" e:expr "as" ty:type_name? ")" { Expr::Cast(Box::new(e), ty.map(Box::new)) }
        | "case" subject:expr? branches:("when" expr "then" expr)+ otherwise:("else" expr)? "end"
            { Expr::Case(Box::new(Case { subject, branches, otherwise })) }
        | "raise" "(" "ignore" ")" { Expr::Raise(Resolution::Ignore, None) }
        | "raise" "(" how:failure "," message:name ")" { Expr::Raise(how, Some(message)) };

    literal_value -> Expr<'input>
        = text:NUMBER { Expr::Number(text) }
        | text:STRING { Expr::String(text) }
        | text:BLOB { Expr::Blob(text) }
        | "null" { Expr::Null }
        | keyword:now { Expr::Now(keyword) };

    function_arguments -> Arguments<'input>
        = distinct:distinct values:expr ** "," { Arguments::List { distinct, values } }
        | "*" { Arguments::Star };

    filter_clause -> Expr<'input> = "filter" "(" where_clause ")";

    over_clause -> Over<'input>
        = "over" name:name { Over::Named(name) }
        | "over" "(" window:window_defn ")" { Over::Window(window) };

    in_set -> Set<'input>
        = "(" items:expr ** "," ")" { Set::List(items) }
        | "(" select:select_stmt ")" { Set::Subquery(select) }
        | name:qualified_name args:("(" expr ** "," ")")? { Set::Table(Box::new(name), args) };

    failure -> Resolution
        = "rollback" { Resolution::Rollback } | "abort" { Resolution::Abort } | "fail" { Resolution::Fail };

    not -> bool = not:"not"? { not.is_some() };

    polarity -> bool = not:not { !not };

    equality -> BinOp
        = ("=" | "==") { BinOp::Eq }
        | ("<>" | "!=") { BinOp::Ne }
        | "is" #[prefer] not:"not"? distinct:("distinct" "from")?
            { if not.is_some() == distinct.is_some() { BinOp::Is } else { BinOp::IsNot } };

    comparison -> BinOp = "<" { BinOp::Lt } | "<=" { BinOp::Le } | ">" { BinOp::Gt } | ">=" { BinOp::Ge };

    bitwise -> BinOp
        = "&" { BinOp::BitAnd } | "|" { BinOp::BitOr } | "<<" { BinOp::Shl } | ">>" { BinOp::Shr };

    additive -> BinOp = "+" { BinOp::Add } | "-" { BinOp::Sub };

    multiplicative -> BinOp = "*" { BinOp::Mul } | "/" { BinOp::Div } | "%" { BinOp::Mod };

    textual -> BinOp = "||" { BinOp::Concat } | "->" { BinOp::Extract } | "->>" { BinOp::ExtractValue };

    sign -> UnOp = "+" { UnOp::Plus } | "-" { UnOp::Neg };

    // Names. A keyword is a name wherever it has no meaning of its own, so each place has its set.

    qualified_name -> QualifiedName<'input> = schema:(name ".")? name:name { QualifiedName { schema, name } };

    column_names -> Vec<&'input str> = names:parenthesized<name>? { names.unwrap_or_default() };

    /// Where nothing but a name can stand.
    #[name = "a name"]
    name -> &'input str = bare_name | join_word | clause_word;

    /// A table's alias without AS, a word of a type, or a collation.
    #[name = "a name"]
    bare_name -> &'input str = column_alias | like;

    /// After an expression.
    #[name = "a name"]
    column_alias -> &'input str = word | STRING | now | "cast" | "raise";

    function_name -> &'input str = word | like | clause_word;

    column_name -> &'input str = function_name | join_word;

    qualifier -> &'input str = column_name | STRING;

    /// A name in every place.
    word -> &'input str
        = NAME | QUOTED_NAME
        | "abort" | "action" | "always" | "asc" | "by" | "cascade" | "conflict" | "current"
        | "deferred" | "desc" | "do" | "end" | "exclude" | "fail" | "first" | "following" | "generated"
        | "groups" | "if" | "ignore" | "immediate" | "initially" | "key" | "last" | "materialized" | "no"
        | "nulls" | "offset" | "others" | "partition" | "preceding" | "range" | "recursive" | "replace"
        | "restrict" | "rollback" | "row" | "rowid" | "rows" | "stored" | "strict" | "temp" | "temporary"
        | "ties" | "unbounded" | "virtual" | "without";

    like -> &'input str = "like" | "glob" | "regexp" | "match";

    now -> &'input str = "current_time" | "current_date" | "current_timestamp";

    join_word -> &'input str = "natural" | "left" | "right" | "full" | "outer" | "inner" | "cross";

    clause_word -> &'input str = "indexed" | "filter" | "over" | "window";

    // Tokens

    skip r"[ \t\n\f\r]+";
    // The end of the input closes a comment too.
    skip COMMENT = r"--[^\r\n]*|/\*([^*]|\*+[^*/])*(\*+/?)?";

    // SQLite reserves these for statements that are left out here.
    #[allow(unused)]
    token RESERVED = r"(?i-u)add|alter|commit|drop|index|to|transaction";

    #[name = "a name"]
    token NAME = r"[A-Za-z_[^\x00-\x7F]][A-Za-z0-9_$[^\x00-\x7F]]*";

    #[name = "a name"]
    token QUOTED_NAME = r#"("[^"]*")+|(`[^`]*`)+|\[[^\]]*\]"#;

    #[name = "a number"]
    token NUMBER = r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?|0[xX][[:xdigit:]]+";

    #[name = "a string"]
    token STRING = r"('[^']*')+";

    #[name = "a blob"]
    token BLOB = r"[xX]'([[:xdigit:]]{2})*'";

    #[name = "a parameter"]
    token PARAMETER = r"(?x) \? [0-9]*
        | [:@$] [A-Za-z0-9_$[^\x00-\x7F]] ( [A-Za-z0-9_$[^\x00-\x7F]] | :: )* ( \( [^[:space:])]* \) )?";

    // No rule takes these two. Without them, `1st` and `x'f'` would each be a value and its alias.
    #[allow(unused)]
    token MALFORMED_NUMBER = r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?[A-Za-z0-9_$[^\x00-\x7F]]+";
    #[allow(unused)]
    token MALFORMED_BLOB = r"[xX]'[^']*'";
}
