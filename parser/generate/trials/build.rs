fn main() -> Result<(), etape_generate::BuildError> {
    let grammars = ["bare", "core", "lexer_only", "lists", "modes", "names"];
    grammars.iter().try_for_each(|name| etape_generate::build(format!("grammars/{name}.sablecc")))
}
