//! Compiles the C++ shim around Clp, against the headers that `clp-src` built it from.

const SHIM: &str = "src/bound/lp/clp.cpp";

fn main() {
    println!("cargo::rerun-if-changed={SHIM}");
    let headers = std::env::var_os("DEP_CLP_INCLUDE").expect("clp-src names its headers");
    let mut build = cc::Build::new();
    build.cpp(true).warnings(false).includes(std::env::split_paths(&headers)).file(SHIM);
    // Apple's compiler defaults to C++98, which is too old, and Microsoft's knows none before this.
    build.std("c++14");
    for setting in ["NDEBUG", "HAVE_CMATH", "HAVE_CFLOAT"] {
        build.define(setting, None);
    }
    if build.get_compiler().is_like_msvc() {
        build.flag("-EHsc");
    }
    build.compile("fleetbound_clp");
}
