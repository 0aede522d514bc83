llk::grammar! {
    grammar Lazy;
    skip r"(?s)/\*.*?\*/";
    token STRING = r#"".*?""#;
    token COMMENT = r"(?s)<!--.*?-->";
    token SCRIPT = r"<script>.*?</script>";
    pub all = STRING COMMENT SCRIPT;
}

fn main() {}
