weights: {a: 1e-2}
hyperedges: [&x [a, b], *x]
