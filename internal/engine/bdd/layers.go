package bdd

import (
	"math/bits"
	"slices"
)

// layers is one function, with a node on every path for every variable. In this
// form two neighbouring variables can trade places without touching the rest.
type layers struct {
	// space only counts the steps.
	space *Space
	list  []layer
	// ends are the constants that the last layer points at.
	ends []Function
	size int
	// index and spare are room for the layer that a swap makes.
	index []int32
	spare []state
}

type layer struct {
	variable level
	states   []state
}

// state gives, for each value of its layer's variable, a state of the next layer.
type state [2]int32

// unroll returns f as layers, over sorted variables that include all that it reads.
func (s *Space) unroll(f Function, variables []level) *layers {
	l := &layers{space: s, ends: []Function{f}}
	for _, at := range variables {
		var next []Function
		places := map[Function]int32{}
		place := func(f Function) int32 {
			if _, known := places[f]; !known {
				places[f], next = int32(len(next)), append(next, f)
			}
			return places[f]
		}
		states := make([]state, len(l.ends))
		for i, f := range l.ends {
			low, high := s.cofactors(f, at)
			states[i] = state{place(low), place(high)}
		}
		l.list, l.ends, l.size = append(l.list, layer{at, states}), next, l.size+len(states)
		if s.steps += int64(len(states)); s.Exhausted() {
			break
		}
	}
	return l
}

// rebuild returns the function in a space that has a variable for each layer.
func (l *layers) rebuild(s *Space) Function {
	below := l.ends
	for i, layer := range slices.Backward(l.list) {
		functions := make([]Function, len(layer.states))
		for k, state := range layer.states {
			functions[k] = s.node(level(i)*spacing, below[state[0]], below[state[1]])
		}
		below = functions
	}
	return below[0]
}

// swap makes the variables of layers i and i+1 trade places.
func (l *layers) swap(i int) {
	// A swap works within the processor's cache, so this many states cost one step.
	const statesPerStep = 8
	upper, lower := &l.list[i], &l.list[i+1]
	// The index is open-addressed, and holds a state's number plus 1.
	size := 4 << bits.Len(uint(len(upper.states)))
	l.index = append(l.index[:0], make([]int32, size)...)
	states := l.spare[:0]
	for k, old := range upper.states {
		for value := range 2 {
			next := state{lower.states[old[0]][value], lower.states[old[1]][value]}
			slot := hash(0, Function(next[0]), Function(next[1]), size)
			for l.index[slot] != 0 && states[l.index[slot]-1] != next {
				slot = (slot + 1) & (size - 1)
			}
			if l.index[slot] == 0 {
				states = append(states, next)
				l.index[slot] = int32(len(states))
			}
			upper.states[k][value] = l.index[slot] - 1
		}
	}
	l.size += len(states) - len(lower.states)
	l.space.steps += int64(1 + len(upper.states)/statesPerStep)
	upper.variable, lower.variable = lower.variable, upper.variable
	lower.states, l.spare = states, lower.states
}
