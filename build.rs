/// As much as a native main thread has. WebAssembly's default is an eighth of that.
const WASM_STACK_BYTES: usize = 8 << 20;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    if std::env::var("TARGET")? == "wasm32-unknown-unknown" {
        println!("cargo::rustc-link-arg=-zstack-size={WASM_STACK_BYTES}");
    }
    lalrpop::Configuration::new().use_cargo_dir_conventions().emit_rerun_directives(true).process()
}
