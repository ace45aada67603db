package partition

import (
	"maps"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/lecast/lecast/internal/logic/aig"
)

// Weights is a probability distribution on a rule's cubes: each one's share of
// the input words. Constraints play no part in it.
type Weights interface {
	// Of returns a cube's weight. Unless the weights are exact, 0 does not mean empty.
	Of(Cube) float64
	// Draw returns a cube with exactly the probability that Of gives it.
	Draw(*rand.Rand) Cube
	// Exact reports whether the weights are counted rather than estimated.
	Exact() bool
	// Equal reports whether all cubes weigh the same, give or take one word.
	Equal() bool
}

// Weights weighs the rule's cubes. The seed matters only where they are estimated.
func (r Rule) Weights(g *aig.Graph, seed uint64) Weights {
	if r.OverGates() {
		return tally(g, r.gates(), seed)
	}
	return inputWeights{r.Words()}
}

// inputWeights are those of cubes that the inputs alone define, in closed form.
type inputWeights struct{ Words }

func (w inputWeights) Exact() bool { return true }

func (w inputWeights) Of(cube Cube) float64 {
	if r := w.rule; r.Ranges > 0 {
		return math.Ldexp(float64(r.start(cube+1)-r.start(cube)), -r.rangeBits())
	}
	weight := 1.0
	for _, table := range w.tables {
		weight *= math.Ldexp(float64(len(table.rows[cube&table.mask])), -len(table.inputs))
	}
	return weight
}

func (w inputWeights) Equal() bool {
	share := 1.0
	for _, table := range w.tables {
		for _, rows := range table.rows {
			if len(rows)*len(table.rows) != 1<<len(table.inputs) {
				return false
			}
		}
		share /= float64(len(table.rows))
	}
	return w.rule.Ranges > 0 || share*float64(w.rule.Cubes()) == 1
}

func (w inputWeights) Draw(random *rand.Rand) Cube {
	word := make(aig.Word, w.rule.Inputs)
	for i := range word {
		word[i] = random.Uint64()&1 != 0
	}
	return w.rule.Locate(nil, word)
}

// histogram counts where simulated words landed.
type histogram struct {
	cubes []Cube  // those that a word landed in, ascending
	upTo  []int64 // upTo[i] words landed in cubes[:i]
	total int64   // cubes in the rule
	exact bool
}

// tally simulates every word of the gates' support if that is cheap, and random words if not.
func tally(source *aig.Graph, gates []aig.Lit, seed uint64) histogram {
	const (
		laneBits    = 6
		exactInputs = 24
		operations  = 1 << 30 // gate evaluations, on 64 words each
		mostBlocks  = 1 << 14
		leastBlocks = 1 << 8
	)
	support := source.Support(gates...)
	g, image := aig.New(len(support)), make([]aig.Lit, source.Inputs())
	for i, position := range support {
		image[position] = g.Input(i)
	}
	gates = g.Import(source, image, gates)

	affordable := operations / g.Nodes()
	blocks := 1 << max(0, min(len(support), exactInputs)-laneBits)
	exact := len(support) <= exactInputs && blocks <= affordable
	if !exact {
		blocks = min(max(affordable, leastBlocks), mostBlocks)
	}
	random := rand.New(rand.NewPCG(seed, 0))
	counts, values := map[Cube]int64{}, make([]uint64, g.Nodes())
	for block := range blocks {
		if exact {
			g.SimulateBlock(values, uint64(block))
		} else {
			g.SimulateRandom(values, random)
		}
		countLanes(counts, values, gates)
	}

	h := histogram{cubes: slices.Sorted(maps.Keys(counts)), upTo: []int64{0}, total: 1 << len(gates), exact: exact}
	for i, cube := range h.cubes {
		h.upTo = append(h.upTo, h.upTo[i]+counts[cube])
	}
	return h
}

// countLanes adds 64 simulated words to counts, all the words of one cube at a time.
func countLanes(counts map[Cube]int64, values []uint64, gates []aig.Lit) {
	for left := ^uint64(0); left != 0; {
		lane, alike := left&-left, left
		var cube Cube
		for j, gate := range gates {
			if value := gate.Bits(values); value&lane != 0 {
				cube, alike = cube|1<<j, alike&value
			} else {
				alike &^= value
			}
		}
		counts[cube] += int64(bits.OnesCount64(alike))
		left &^= alike
	}
}

func (h histogram) words() int64 { return h.upTo[len(h.cubes)] }

func (h histogram) Exact() bool { return h.exact }

func (h histogram) Of(cube Cube) float64 {
	i, found := slices.BinarySearch(h.cubes, cube)
	if !found {
		return 0
	}
	return float64(h.upTo[i+1]-h.upTo[i]) / float64(h.words())
}

func (h histogram) Equal() bool {
	return !slices.ContainsFunc(h.cubes, func(cube Cube) bool { return h.Of(cube) != 1/float64(h.total) })
}

func (h histogram) Draw(random *rand.Rand) Cube {
	word := random.Int64N(h.words())
	return h.cubes[sort.Search(len(h.cubes), func(i int) bool { return h.upTo[i+1] > word })]
}
