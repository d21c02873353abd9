hyperedges:
  - &e {vertices: &v [&a a, 'b', "c\n"], threshold: 50%}
  - name: !!str x
    vertices: *v
  - *e
  - - *a
    - |-
      d
