//! The `framework` command.

/// A compiler makes and drops many small nodes. With the system's allocator, that
/// is about a third of the time from source to assembly.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    framework::main(framework::DIALECTS)
}
