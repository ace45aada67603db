package bdd

import (
	"math/bits"

	"github.com/lecast/lecast/internal/system/heap"
)

// Function is a node of a [Space], or its complement. In one space, equal
// functions are equal values.
type Function uint32

// The two constants, in any space.
const (
	False Function = 0
	True  Function = 1
)

// Not returns the complement of f.
func (f Function) Not() Function { return f ^ 1 }

// NotIf returns the complement of f if invert is set, and f otherwise.
func (f Function) NotIf(invert bool) Function {
	if invert {
		return f ^ 1
	}
	return f
}

func (f Function) plain() Function { return f &^ 1 }

// level is a variable's place in the order, the top one first. Variables are
// spaced out, so that an image can put its own between them.
type level uint32

const (
	spacing level = 1 << 16
	bottom        = ^level(0)
	// mostVariables bounds a space's variables, and the functions of an image.
	// Operations recurse as deep as there are variables.
	mostVariables = 1 << 12
	// mostSteps bounds any limit, and so a space's memory to a few gigabytes.
	mostSteps = 1 << 26
)

// node is high if its variable is set, and low otherwise. low is never a complement.
type node struct {
	level     level
	low, high Function
}

// Space holds functions over one order of variables.
type Space struct {
	nodes     []node
	variables int
	// unique is an open-addressed index of the nodes.
	unique []Function
	memos  []memo
	// steps counts the work done, and limit bounds it.
	steps, limit int64
}

// NewSpace returns a space that is exhausted after so many steps. A step makes
// at most one node.
func NewSpace(limit int64) *Space {
	s := &Space{nodes: []node{{level: bottom}}, limit: min(limit, mostSteps)}
	s.grow()
	return s
}

// Steps returns the work done so far.
func (s *Space) Steps() int64 { return s.steps }

// Exhausted reports whether the limit has been passed. From then on, the
// functions that operations return mean nothing.
func (s *Space) Exhausted() bool { return s.steps > s.limit }

// step counts one, and reports whether it is within the limit.
func (s *Space) step() bool {
	s.steps++
	return !s.Exhausted()
}

func (s *Space) exhaust() { s.limit = -1 }

// Variable returns a new variable, below all the others.
func (s *Space) Variable() Function {
	if s.variables == mostVariables {
		s.exhaust()
		return False
	}
	s.variables++
	return s.variable(level(s.variables-1) * spacing)
}

func (s *Space) variable(at level) Function { return s.node(at, False, True) }

func (s *Space) top(f Function) level { return s.nodes[f>>1].level }

// cofactors returns f with a variable cleared and set. f reads none above it.
func (s *Space) cofactors(f Function, at level) (low, high Function) {
	if n := &s.nodes[f>>1]; n.level == at {
		return n.low ^ f&1, n.high ^ f&1
	}
	return f, f
}

func (s *Space) node(at level, low, high Function) Function {
	if low == high {
		return low
	}
	invert := low & 1
	n := node{at, low ^ invert, high ^ invert}
	if 2*len(s.nodes) > len(s.unique) {
		s.grow()
	}
	slot := s.slot(n)
	if *slot == False {
		*slot, s.nodes = Function(2*len(s.nodes)), append(s.nodes, n)
	}
	return *slot ^ invert
}

// slot returns the entry of the index that holds n, or the empty one where it belongs.
func (s *Space) slot(n node) *Function {
	i := hash(uint32(n.level), n.low, n.high, len(s.unique))
	for s.unique[i] != False && s.nodes[s.unique[i]>>1] != n {
		i = (i + 1) & (len(s.unique) - 1)
	}
	return &s.unique[i]
}

// grow makes the index larger, and room for the nodes that it will take.
func (s *Space) grow() {
	const least = 1 << 12
	size := max(4*len(s.unique), least)
	s.unique, s.memos = zeroed(s.unique, size), zeroed(s.memos, size/4)
	if room := size/2 + 1; cap(s.nodes) < room {
		s.nodes = append(heap.Make[node](room)[:0], s.nodes...)
	}
	for i, n := range s.nodes[1:] {
		*s.slot(n) = Function(2 * (i + 1))
	}
}

// zeroed returns an empty table, in the memory of an old one if that is large enough.
func zeroed[T Function | memo](old []T, size int) []T {
	if cap(old) < size {
		return heap.Make[T](size)
	}
	clear(old[:size])
	return old[:size]
}

// successor returns a new space that takes over the memory of s, which is left exhausted.
func (s *Space) successor(limit int64) *Space {
	next := &Space{nodes: s.nodes[:1], unique: s.unique[:0], memos: s.memos[:0], limit: min(limit, mostSteps)}
	s.nodes, s.unique, s.memos, s.limit = nil, nil, nil, -1
	next.grow()
	return next
}

// hash returns a place in a table whose size is a power of two.
func hash(tag uint32, f, g Function, size int) int {
	x := (uint64(f)<<32|uint64(g))*0x9e3779b97f4a7c15 + uint64(tag)*0xc2b2ae3d27d4eb4f
	return int((x ^ x>>31) * 0xbf58476d1ce4e5b9 >> bits.LeadingZeros64(uint64(size-1)))
}

// Example returns a value for each variable, in order, on which f holds. f is not [False].
func (s *Space) Example(f Function) []bool {
	values := make([]bool, s.variables)
	for f.plain() != False {
		at := s.top(f)
		low, high := s.cofactors(f, at)
		if f = low; low == False {
			f, values[at/spacing] = high, true
		}
	}
	return values
}
