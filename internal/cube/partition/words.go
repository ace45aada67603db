package partition

import (
	"slices"

	"github.com/lecast/lecast/internal/engine/sim"
	"github.com/lecast/lecast/internal/logic/aig"
)

// factor is a set of chunks that share inputs, and share none with other chunks.
type factor struct {
	inputs    []int
	selectors []int
}

func (r Rule) factors() []factor {
	if r.OverGates() {
		return nil
	}
	var factors []factor
	for j, s := range r.Selectors {
		merged := factor{inputs: slices.Clone(s.Inputs), selectors: []int{j}}
		factors = slices.DeleteFunc(factors, func(f factor) bool {
			overlaps := slices.ContainsFunc(f.inputs, func(input int) bool { return slices.Contains(s.Inputs, input) })
			if overlaps {
				merged.inputs = append(merged.inputs, f.inputs...)
				merged.selectors = append(merged.selectors, f.selectors...)
			}
			return overlaps
		})
		slices.Sort(merged.inputs)
		merged.inputs = slices.Compact(merged.inputs)
		factors = append(factors, merged)
	}
	return factors
}

// Words lists the words of a rule's cubes. It is safe for concurrent use.
type Words struct {
	rule   Rule
	tables []rowTable
}

// rowTable sorts the assignments to a factor's inputs by their selectors' values.
type rowTable struct {
	inputs []int
	mask   Cube
	rows   map[Cube][]uint32
}

// Words prepares to list each cube's words.
func (r Rule) Words() Words {
	w := Words{rule: r}
	for _, f := range r.factors() {
		table := rowTable{inputs: f.inputs, rows: map[Cube][]uint32{}}
		for row := range uint32(1) << len(f.inputs) {
			var values Cube
			for _, j := range f.selectors {
				table.mask |= 1 << j
				if r.Selectors[j].value(func(input int) bool { return row>>slices.Index(f.inputs, input)&1 != 0 }) {
					values |= 1 << j
				}
			}
			table.rows[values] = append(table.rows[values], row)
		}
		w.tables = append(w.tables, table)
	}
	return w
}

// Of returns exactly the words of a cube. The factors' slices are shared between cubes.
func (w Words) Of(cube Cube) sim.Cube {
	switch r := w.rule; {
	case r.Ranges > 0:
		var words sim.Cube
		for _, prefix := range r.prefixes(cube) {
			box := make(sim.Box, len(prefix))
			for input, bit := range prefix {
				box[input] = sim.Factor{Inputs: []int{input}, Rows: []uint32{uint32(aig.Const(bit))}}
			}
			words.Boxes = append(words.Boxes, box)
		}
		return words
	case r.OverGates():
		assume := r.gates()
		for j := range assume {
			assume[j] = assume[j].NotIf(!cube.bit(j))
		}
		return sim.Cube{Boxes: []sim.Box{{}}, Assume: assume}
	}
	box := make(sim.Box, len(w.tables))
	for i, table := range w.tables {
		box[i] = sim.Factor{Inputs: table.inputs, Rows: table.rows[cube&table.mask]}
		if len(box[i].Rows) == 0 {
			return sim.Cube{}
		}
	}
	return sim.Cube{Boxes: []sim.Box{box}}
}
