//! The `framework` command.

fn main() -> std::process::ExitCode {
    framework::main(framework::DIALECTS)
}
