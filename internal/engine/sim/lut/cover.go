package lut

import (
	"math/bits"
	"math/rand/v2"

	"github.com/lecast/lecast/internal/logic/aig"
)

// signature is a node's values on some sample words.
type signature [64]uint64

// simulateSignatures draws uniform words, and words that lean towards 0 or 1.
func simulateSignatures(n *Network, random *rand.Rand) []signature {
	signatures := make([]signature, len(n.Gates))
	for input := range n.Inputs {
		for part := range signatures[0] {
			signatures[1+input][part] = Leaning(part, random)
		}
		// The word of all zeros keeps every table found 0 on row 0.
		signatures[1+input][0] &^= 1
	}
	for node := n.FirstGate(); node < n.End(); node++ {
		gate := &n.Gates[node]
		a, b, c := &signatures[gate.In[0]], &signatures[gate.In[1]], &signatures[gate.In[2]]
		for part := range a {
			signatures[node][part] = gate.Table.Eval(a[part], b[part], c[part])
		}
	}
	return signatures
}

// Leaning returns 64 random bits for one part of a sample. Half of the parts are
// uniform. The rest lean towards 0 or 1, to reach the rare states behind long
// carries and ties.
func Leaning(part int, random rand.Source) uint64 {
	bits := random.Uint64()
	if part&4 == 0 {
		return bits
	}
	bits &= random.Uint64()
	if part&2 != 0 {
		bits &= random.Uint64()
	}
	return bits ^ -uint64(part&1)
}

// rowsOf splits 64 words by the values of three nodes.
func rowsOf(a, b, c uint64) [8]uint64 {
	return [8]uint64{^a &^ b &^ c, a &^ b &^ c, b &^ a &^ c, a & b &^ c, c &^ a &^ b, a & c &^ b, b & c &^ a, a & b & c}
}

// tableOf returns target as a function of some nodes, taking 0 for rows that no sample reaches.
func tableOf(signatures []signature, target aig.Node, in [3]aig.Node) (table Table) {
	for part, value := range &signatures[target] {
		for row, words := range rowsOf(signatures[in[0]][part], signatures[in[1]][part], signatures[in[2]][part]) {
			if words&value != 0 {
				table |= 1 << row
			}
		}
	}
	return table
}

// coverSearch finds sets of up to three divisors that determine a target on the
// sample words. For any two words on which the target differs, one of the set
// must differ too, so this is a hitting set problem. Its constraints are found
// as they are needed. A set of divisors is a bit for each.
type coverSearch struct {
	signatures  []signature
	target      aig.Node
	divisors    []aig.Node
	constraints []uint64
	found       []uint64
}

const maxCovers = 24

func (s *coverSearch) reset(signatures []signature, target aig.Node, divisors []aig.Node) {
	*s = coverSearch{signatures, target, divisors, s.constraints[:0], s.found[:0]}
}

func (s *coverSearch) find() []uint64 {
	s.extend(0, 0)
	return s.found
}

// extend finds the covers that include chosen and nothing of barred.
func (s *coverSearch) extend(chosen, barred uint64) {
	last := bits.OnesCount64(chosen) == 2
	options, open := ^uint64(0), false
	for _, constraint := range s.constraints {
		if constraint&chosen != 0 {
			continue
		}
		if open = true; last {
			if options &= constraint &^ barred; options == 0 {
				return
			}
		} else if bits.OnesCount64(constraint&^barred) < bits.OnesCount64(options) {
			options = constraint &^ barred
		}
	}
	if !open {
		options = s.try(chosen) &^ barred
	}
	for options != 0 && len(s.found) < maxCovers {
		next := options & -options
		options &^= next
		if !last {
			s.extend(chosen|next, barred)
			barred |= next
		} else if missed := s.try(chosen | next); missed != 0 {
			options &= missed
		}
	}
}

// try records set as a cover and returns 0, or records and returns a constraint that it misses.
func (s *coverSearch) try(set uint64) uint64 {
	in := [3]*signature{&s.signatures[0], &s.signatures[0], &s.signatures[0]}
	for i, rest := 0, set; rest != 0; i, rest = i+1, rest&(rest-1) {
		in[i] = &s.signatures[s.divisors[bits.TrailingZeros64(rest)]]
	}
	// seen has, for each row and value of the target, a sample's number plus one.
	var seen [8][2]int
	for part, value := range &s.signatures[s.target] {
		for row, words := range rowsOf(in[0][part], in[1][part], in[2][part]) {
			if off := words &^ value; off != 0 {
				seen[row][0] = 64*part + bits.Len64(off)
			}
			if on := words & value; on != 0 {
				seen[row][1] = 64*part + bits.Len64(on)
			}
			if seen[row][0] != 0 && seen[row][1] != 0 {
				constraint := s.differing(seen[row][0]-1, seen[row][1]-1)
				s.constraints = append(s.constraints, constraint)
				return constraint
			}
		}
	}
	s.found = append(s.found, set)
	return 0
}

// differing returns the divisors that tell two samples apart. The target's own fan-ins do.
func (s *coverSearch) differing(first, second int) (set uint64) {
	for i, divisor := range s.divisors {
		values := &s.signatures[divisor]
		set |= (values[first/64]>>(first%64) ^ values[second/64]>>(second%64)) & 1 << i
	}
	return set
}
