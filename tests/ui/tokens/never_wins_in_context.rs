llk::grammar! {
    #![contextual]
    grammar Together;
    token KEY = r"[a-z0-9]+";
    token INT = r"[0-9]+";
    pub pair = KEY "=" (INT | KEY);
}

llk::grammar! {
    #![contextual]
    grammar Apart;
    token KEY = r"[a-z0-9]+";
    token INT = r"[0-9]+";
    pub pair = KEY "=" INT;
}

llk::grammar! {
    grammar WinnerAlwaysCompetes;
    token KEY = r"[a-z0-9]+";
    #[contextual] token INT = r"[0-9]+";
    pub pair = KEY "=" INT;
}

fn main() {}
