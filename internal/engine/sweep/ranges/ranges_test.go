package ranges_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lecast/lecast/internal/engine/sweep/ranges"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/testkit"
)

const inputs = 9

// tables returns each node's values on every word.
func tables(g *aig.Graph) [][1 << inputs / 64]uint64 {
	all, values := make([][1 << inputs / 64]uint64, g.Nodes()), make([]uint64, g.Nodes())
	for block := range all[0] {
		clear(values)
		for word := range 64 {
			for i := range inputs {
				values[1+i] |= uint64((64*block+word)>>i&1) << word
			}
		}
		g.Simulate(values)
		for n, value := range values {
			all[n][block] = value
		}
	}
	return all
}

// pipeline is a long, narrow circuit, so that it takes many cuts. Its stages
// lose a little of their state, so that the ranges matter.
func pipeline(random *rand.Rand) (*aig.Graph, []aig.Lit) {
	g := aig.New(inputs)
	state := g.InputLits()[:6]
	pick := func() aig.Lit { return state[random.IntN(len(state))].NotIf(random.IntN(2) == 0) }
	var roots []aig.Lit
	for step := range 200 {
		if step%20 == 0 && len(state) < inputs {
			state = append(state, g.Input(len(state)))
		}
		if i := random.IntN(len(state)); random.IntN(12) == 0 {
			state[i] = g.Or(state[i], g.And(pick(), pick()))
		} else {
			state[i] = g.Xor(state[i], g.And(pick(), pick()))
		}
		if step%8 == 0 {
			roots = append(roots, g.AndAll(pick(), pick(), pick(), pick(), pick(), pick()))
		}
	}
	return g, append(roots, state...)
}

func TestMergesAreTrueAndOnlyALimitLosesThem(t *testing.T) {
	var proved, refuted, lost int
	for seed := range 60 {
		random := testkit.Random(seed)
		g, roots := pipeline(random)
		truth, wanted := tables(g), g.Cone(roots...)
		// The leaders come from a few words, so many of them are false.
		leaders, first := make([]aig.Lit, g.Nodes()), map[uint64]aig.Lit{}
		for n := range g.End() {
			own := n.Lit().NotIf(truth[n][0]&1 != 0)
			signature := truth[n][0] ^ -(truth[n][0] & 1)
			if _, found := first[signature]; !found && (n == 0 || wanted[n]) {
				first[signature] = own
			}
			if leaders[n] = n.Lit(); wanted[n] && g.IsGate(n) {
				leaders[n] = first[signature].NotIf(own.Inverted())
			}
		}
		equal := func(n int, l aig.Lit) bool {
			other := truth[l.Node()]
			for i := range other {
				other[i] ^= -uint64(l & 1)
			}
			return truth[n] == other
		}

		cuts := 0
		whole := ranges.Prove(t.Context(), g, roots, leaders, ranges.Params{Stretch: 1e7, Total: 1e8, Progress: func(int, int) { cuts++ }})
		part := ranges.Prove(t.Context(), g, roots, leaders, ranges.Params{Stretch: 1e7, Total: random.Int64N(whole.Steps), Progress: func(int, int) {}})
		for n, leader := range leaders {
			own := aig.Node(n).Lit()
			switch {
			case leader == own:
			case equal(n, leader):
				proved++
			default:
				refuted, leader = refuted+1, own
			}
			if whole.Equals[n] != leader || !slices.Contains([]aig.Lit{leader, own}, part.Equals[n]) {
				t.Fatalf("seed %d, %d cuts: node %d equals %d, and %d under a limit; want %d", seed, cuts, n, whole.Equals[n], part.Equals[n], leader)
			}
			if part.Equals[n] != leader {
				lost++
			}
		}
		if cuts < 3 {
			t.Errorf("seed %d took only %d cuts", seed, cuts)
		}
	}
	if min(proved, refuted, lost) < 100 {
		t.Errorf("the cases are lopsided: %d proved, %d refuted, %d lost", proved, refuted, lost)
	}
}
