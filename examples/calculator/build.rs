fn main() -> Result<(), etape_generate::BuildError> {
    etape_generate::build("src/calculator.sablecc")
}
