package sim

import (
	"slices"
	"testing"

	"github.com/lecast/lecast/internal/design"
	"github.com/lecast/lecast/internal/engine/sim/kernel"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/testkit"
)

func publicPair(t testing.TB, left, right string) miter.Miter {
	named, _, err := design.Load(t.Context(), design.Request{Left: testkit.Corpus(t, left), Right: testkit.Corpus(t, right), Ports: "auto"})
	if err != nil {
		t.Fatal(err)
	}
	return named.Miter
}

// These are large enough for every pass, with the tuning that users get.
func TestOneWordBugInThePublicPairs(t *testing.T) {
	if testing.Short() || kernel.Fastest() == kernel.Interpreter {
		t.Skip("this takes some seconds even on vector instructions")
	}
	for seed, files := range [][2]string{
		{"mult/column16x16.aig", "mult/karatsuba16x16.aig"},
		{"sort-fraig/BubbleSort_9_4.aig", "sort-fraig/PancakeSort_9_4.aig"},
	} {
		m, random := publicPair(t, files[0], files[1]), testkit.Random(seed)
		n := m.Graph.Inputs()
		bug, fixed := aig.WordOf(random.Uint64(), n), SplitOrder(m)[:n-29]
		values := uint64(Factor{Inputs: fixed}.rowOf(bug))
		p := must(NewProver(testkit.Plant(m, n/2, bug), Auto))
		if found, none := search(t, p, fixing(fixed, values)), search(t, p, fixing(fixed, values^1)); !slices.Equal(found, bug) || none != nil {
			t.Errorf("%v, bug %v: got %v in its cube and %v in the next", files, bug, found, none)
		}
		p.Close()
	}
}
