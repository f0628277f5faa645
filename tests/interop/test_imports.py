"""Files that other libraries write on the spot."""

import itertools
import json

import dimod
import networkx as nx
import numpy as np
import pulp
import pydot
import pytest
import rustworkx as rx
import scipy.io
import scipy.sparse
from dimod.serialization import coo
from docplex.mp.model import Model

STATES = list(itertools.product([0, 1], repeat=3))


def write_rustworkx(graph, path):
    def as_text(attributes):
        return {key: str(value) for key, value in attributes.items()}

    theirs = rx.PyGraph()
    # In DOT it puts quotes around a label alone.
    key = "label" if path.suffix == ".dot" else "name"
    index = {name: theirs.add_node({key: name, **attributes}) for name, attributes in graph.nodes(data=True)}
    theirs.add_edges_from([(index[a], index[b], attributes) for a, b, attributes in graph.edges(data=True)])
    if path.suffix == ".dot":
        theirs.to_dot(node_attr=as_text, edge_attr=as_text, filename=str(path))
    else:
        rx.node_link_json(theirs, str(path), node_attrs=as_text, edge_attrs=as_text)


def write_pydot(graph, path):
    theirs = pydot.Dot("roads", graph_type="graph")
    for name, weight in graph.nodes(data="weight"):
        theirs.add_node(pydot.Node(name, weight=weight))
    for a, b, weight in graph.edges(data="weight"):
        theirs.add_edge(pydot.Edge(a, b, weight=weight, color="red"))
    path.write_text(theirs.to_string(), encoding="utf-8")


def write_json(graph, path, key):
    path.write_text(json.dumps(nx.node_link_data(graph, edges=key)))


GRAPH_WRITERS = {
    "edge list with commas": lambda graph, path: nx.write_edgelist(graph, path, delimiter=","),
    "weighted edge list": lambda graph, path: nx.write_weighted_edgelist(graph, path, delimiter="\t"),
    "pandas edge list": lambda graph, path: nx.to_pandas_edgelist(graph).to_csv(path),
    "graphml": nx.write_graphml,
    "graphml.gz": nx.write_graphml,
    "gml": nx.write_gml,
    "gexf": nx.write_gexf,
    "pajek edge list": nx.write_pajek,
    "networkx dot": nx.nx_pydot.write_dot,
    "pydot": write_pydot,
    "rustworkx": write_rustworkx,
    "rustworkx.dot": write_rustworkx,
    "links": lambda graph, path: write_json(graph, path, "links"),
    "edges": lambda graph, path: write_json(graph, path, "edges"),
}


@pytest.fixture
def graph():
    graph = nx.relabel_nodes(nx.petersen_graph(), {k: f"Åre & Sjö {k}" for k in range(10)})
    rng = np.random.default_rng(0)
    nx.set_edge_attributes(graph, {edge: rng.normal() for edge in graph.edges}, "weight")
    nx.set_node_attributes(graph, {node: rng.normal() for node in graph}, "weight")
    return graph


@pytest.mark.filterwarnings("ignore:Node attribute")
@pytest.mark.parametrize("writer", GRAPH_WRITERS)
def test_graphs(moqa, tmp_path, graph, writer):
    GRAPH_WRITERS[writer](graph, tmp_path / writer)
    problem = json.loads(moqa("convert", tmp_path / writer))
    assert edges_of(problem) == {frozenset((a, b)): w for a, b, w in graph.edges(data="weight")}
    if "edge list" not in writer:
        assert {vertex["label"]: vertex["weight"] for vertex in problem["vertices"]} == dict(graph.nodes(data="weight"))


def edges_of(problem):
    labels = [vertex.get("label", str(k)) for k, vertex in enumerate(problem["vertices"])]
    return {frozenset((labels[i], labels[j])): weight for i, j, weight in problem["edges"]}


@pytest.mark.parametrize("write", [nx.write_edgelist, nx.write_adjlist])
@pytest.mark.parametrize(
    ("shape", "delimiter"),
    [(nx.grid_2d_graph(3, 3), " "), (nx.petersen_graph(), " "), (nx.path_graph(["São Paulo", "La Paz", "Åre"]), ",")],
)
def test_lists_of_names(moqa, tmp_path, write, shape, delimiter):
    write(shape, tmp_path / "graph", delimiter=delimiter)
    found = edges_of(json.loads(moqa("convert", tmp_path / "graph")))
    assert found == {frozenset(map(str, edge)): 1 for edge in shape.edges()}


@pytest.mark.parametrize("writer", ["graphml", "gml", "gexf", "networkx dot", "links", "rustworkx"])
def test_parallel_edges_add_up(moqa, tmp_path, writer):
    multigraph = nx.MultiGraph()
    multigraph.add_weighted_edges_from([("a", "b", 2), ("b", "a", 2), ("a", "b", 0.5), ("b", "c", 3)])
    GRAPH_WRITERS[writer](multigraph, tmp_path / "graph")
    assert edges_of(json.loads(moqa("convert", tmp_path / "graph"))) == {frozenset("ab"): 4.5, frozenset("bc"): 3}


@pytest.mark.parametrize("vartype", ["BINARY", "SPIN"])
def test_dimod_json_keeps_its_energy_at_the_same_bits(moqa, value, vartype):
    names = ["São Paulo", "b", "Åre"]
    model = dimod.BQM(
        dict(zip(names, [1.5, -2, 0.25], strict=True)), {("b", "Åre"): 3, ("Åre", names[0]): -4}, 7, vartype
    )
    problem = json.loads(moqa("convert", "-", problem=model.to_serializable()))
    for bits in np.array(STATES):
        ours, theirs = (bits, bits) if vartype == "BINARY" else (1 - 2 * bits, 2 * bits - 1)
        assert value(problem["objectives"][0], ours) == model.energy(
            dict(zip(problem["variables"], theirs, strict=True))
        )


MATRIX_WRITERS = [
    ("mtx", lambda graph, file: scipy.io.mmwrite(file, nx.to_scipy_sparse_array(graph), symmetry="symmetric")),
    ("mtx", lambda graph, file: scipy.io.mmwrite(file, nx.to_scipy_sparse_array(graph), symmetry="general")),
    ("mtx", lambda graph, file: scipy.io.mmwrite(file, nx.to_numpy_array(graph))),
    ("adjacency", lambda graph, file: np.savetxt(file, nx.to_numpy_array(graph))),
    ("adjacency", lambda graph, file: nx.to_pandas_adjacency(graph).to_csv(file, sep=";", decimal=",")),
]


@pytest.mark.parametrize(("name", "write"), MATRIX_WRITERS)
def test_matrices(moqa, tmp_path, graph, name, write):
    with (tmp_path / "matrix").open("wb") as file:
        write(graph, file)
    found = np.zeros((10, 10))
    for i, j, weight in json.loads(moqa("convert", tmp_path / "matrix", "--from", name))["edges"]:
        found[i, j] = found[j, i] = weight
    np.testing.assert_allclose(found, nx.to_numpy_array(graph), rtol=1e-14)


@pytest.mark.parametrize("vartype", ["BINARY", "SPIN"])
def test_dimod_coo_keeps_its_energy_at_the_same_bits(moqa, value, tmp_path, vartype):
    model = dimod.BQM({0: 1.5, 1: -2, 2: 0.25}, {(0, 1): 3, (1, 2): -4}, 0, vartype)
    (tmp_path / "model").write_text(coo.dumps(model, vartype_header=True))
    (objective,) = json.loads(moqa("convert", tmp_path / "model"))["objectives"]
    for bits in np.array(STATES):
        ours, theirs = (bits, bits) if vartype == "BINARY" else (1 - 2 * bits, 2 * bits - 1)
        assert value(objective, ours) == model.energy(dict(enumerate(theirs)))


def linear(a, b, c):
    return 2 * a - 3.5 * b + 0.25 * c


def quadratic(a, b, c):
    return linear(a, b, c) + 3 * a * b - 5 * b * c + 7


def write_dimod(path):
    model = dimod.ConstrainedQuadraticModel()
    x = list(dimod.Binaries(["x_0", "x_1", "x_2"]))
    model.set_objective(quadratic(*x))
    model.add_constraint(quadratic(*x) >= 6.5, label="floor")
    model.add_constraint(sum(x) <= 2, label="room")
    path.write_text(dimod.lp.dumps(model))
    return "min", quadratic


def write_docplex(path):
    model = Model("three bits")
    x = model.binary_var_list(3, name="x")
    model.maximize(quadratic(*x))
    model.add_constraint(quadratic(*x) >= 6.5, "floor")
    model.add_constraint(sum(x) <= 2)
    path.write_text(model.export_as_lp_string())
    return "max", quadratic


def write_pulp(path):
    model = pulp.LpProblem("three_bits", pulp.LpMaximize)
    x = [model.add_variable(f"x_{k}", cat="Binary") for k in range(3)]
    model += linear(*x)
    model += linear(*x) + 7 >= 6.5, "floor"
    model += sum(x) <= 2
    model.writeLP(str(path))
    return "max", linear


@pytest.mark.parametrize("write", [write_dimod, write_docplex, write_pulp])
def test_lp_models(moqa, value, tmp_path, write):
    sense, objective = write(tmp_path / "model")
    problem = json.loads(moqa("convert", tmp_path / "model"))
    assert (problem["sense"], problem["variables"], len(problem["constraints"])) == (sense, ["x_0", "x_1", "x_2"], 2)
    for bits in STATES:
        assert value(problem["objective"], bits) == objective(*bits)
        slacks = {c["relation"]: value(c["function"], bits) - c["bound"] for c in problem["constraints"]}
        assert slacks == {">=": objective(*bits) - objective(0, 0, 0) + 0.5, "<=": sum(bits) - 2}


def test_a_docplex_range_becomes_two_inequalities(moqa, tmp_path):
    model = Model("range")
    x = model.binary_var_list(3, name="x")
    model.minimize(linear(*x))
    model.add_range(1, sum(x), 2)
    (tmp_path / "model").write_text(model.export_as_lp_string())
    constraints = json.loads(moqa("convert", tmp_path / "model"))["constraints"]
    assert [(c["function"], c["relation"], c["bound"]) for c in constraints] == [
        ({"linear": [1, 1, 1]}, ">=", 1),
        ({"linear": [1, 1, 1]}, "<=", 2),
    ]
