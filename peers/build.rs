//! Compiles the glue and links the peers.

fn main() {
    println!("cargo::rerun-if-changed=glue");
    // Clippy links nothing, so it runs without the libraries.
    if cfg!(clippy) {
        return;
    }
    let mut build = cc::Build::new();
    build.warnings(false).define("NDEBUG", None);
    build.clone().file("glue/layout.c").compile("layout");
    build.cpp(true).std("c++17").flag("-frounding-math").file("glue/cgal.cpp").compile("cgal");
    for library in ["calcium", "flint-arb", "flint", "mpfr", "gmp"] {
        println!("cargo::rustc-link-lib={library}");
    }
}
