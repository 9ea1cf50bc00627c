//! A user's graph as paired routes, and the way back from a plan to its triangles.

use serde_json::json;

use crate::support::{Folder, bare_plan};

const GRAPH: &str = include_str!("../../examples/graph.csv");

fn generate(edges: &str, flags: &str) -> crate::support::Run {
    Folder::with(edges).run(&format!("generate packing --edges problem {flags}"))
}

#[test]
fn a_plan_of_cost_0_reads_back_as_the_graphs_triangles() {
    let folder = Folder::with(generate(GRAPH, "-n 14").succeeds().stdout);
    folder.write("graph", GRAPH);
    let read_back =
        |plan| folder.run(&format!("generate packing --edges graph -n 14 --triangles {plan}"));
    for plan in ["plan.json", "plan.csv"] {
        folder.solve(&format!("-o {plan}")).succeeds();
        assert_eq!(read_back(plan).succeeds().stdout, "u1\tv2\tw1\nu2\tv1\tw2\nu3\tv3\tw3\n");
    }
    let dear = json!([[0, 3, 6, 9, 12, 13], [1, 4, 7, 10], [2, 5, 8, 11]]);
    folder.write("dear", bare_plan(dear).to_string());
    read_back("dear").refuses("dear: the plan costs 2, so it shows no packing");
    folder.write("short", bare_plan(json!([[0, 13]])).to_string());
    read_back("short").exits(1, "1 route for 3 vehicles");
}

#[test]
fn lists_of_edges_are_read_in_their_usual_forms() {
    let (expected, bare) = (generate(GRAPH, "").succeeds().stdout, GRAPH.replace("from,to\n", ""));
    let flipped: String = bare.lines().map(|it| format!("{};{}\n", &it[3..], &it[..2])).collect();
    for edges in [
        format!("# three triangles\n{}", bare.replace(',', " ").replace('\n', " {}\n")),
        format!("Source,Target,Weight\n{}", bare.replace('\n', ",1\n")),
        flipped,
    ] {
        assert_eq!(generate(&edges, "").succeeds().stdout, expected, "{edges}");
    }
    let numbered = generate("8 9\n9 10\n10 8\n", "").succeeds().json();
    assert_eq!(numbered["names"], json!(["8", "9", "10", "8'"]));
}

#[test]
fn a_graph_that_is_not_tripartite_is_refused_with_its_line() {
    generate(&format!("{GRAPH}u3,u1\n"), "").refuses("line 14: 'u3' and 'u1' are in the same part");
    generate("u1,v1\nv1,w1\nw1,u2\n", "").refuses("cannot hold 4 vertices");
    generate("u1,v1\nv1,w1,u1\n", "").refuses("problem: line 2: the row has 3 names");
    generate("from,to\n", "").refuses("no edge");
    generate("[[0, 1]]", "").refuses("no list of edges");
    generate(GRAPH, "-k 2").refuses("k = 3");
    let folder = Folder::with("");
    folder.write("graph.json", GRAPH);
    folder.run("generate packing --edges graph.json -o graph.json").refuses("would overwrite");
    folder.run("generate hills --edges graph.json").refuses("only the kind packing");
    folder.run("generate packing").refuses("--edges");
}
