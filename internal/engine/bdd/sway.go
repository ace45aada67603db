package bdd

import (
	"math/bits"
	"math/rand/v2"
)

// sway estimates, on 64 random words, how often flipping a variable flips a function.
type sway struct {
	*Space
	// words gives each variable its values, and values gives each node's.
	words, values []uint64
	flips         []int
}

func newSway(s *Space) sway {
	w := sway{Space: s, words: make([]uint64, s.variables), values: make([]uint64, len(s.nodes)), flips: make([]int, s.variables)}
	random := rand.NewPCG(1, 1)
	for i := range w.words {
		w.words[i] = random.Uint64()
	}
	// A node comes after its cofactors.
	for i, n := range s.nodes[1:] {
		set := w.words[n.level/spacing]
		w.values[i+1] = w.value(n.low)&^set | w.value(n.high)&set
	}
	return w
}

func (w sway) value(f Function) uint64 { return w.values[f>>1] ^ -uint64(f&1) }

// strongest returns the variable that flips f most often, or failing any, its top one.
func (w sway) strongest(f Function) level {
	clear(w.flips)
	w.follow(f, ^uint64(0))
	best := w.top(f) / spacing
	for i, flips := range w.flips {
		if flips > w.flips[best] {
			best = level(i)
		}
	}
	return best * spacing
}

// follow sends some of the words down from f.
func (w sway) follow(f Function, words uint64) {
	for words != 0 && f.plain() != False {
		w.steps++
		n := w.nodes[f>>1]
		set := w.words[n.level/spacing]
		w.flips[n.level/spacing] += bits.OnesCount64(words & (w.value(n.low) ^ w.value(n.high)))
		w.follow(n.high, words&set)
		f, words = n.low, words&^set
	}
}
