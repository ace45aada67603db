package diagnosis

import (
	"context"
	"fmt"
	"maps"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/lecast/lecast/internal/design/pattern"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

const (
	// walkSteps is how often a walk tries to change each of its words.
	walkSteps = 6
	// randomBlocks show how often each output fails.
	randomBlocks = 2
	// walkBudget is the gates that walks may evaluate, for each counterexample that there is, and mostWalks bounds their number.
	walkBudget, mostWalks = 4 << 20, 128
)

// block is 64 words.
type block struct {
	// inputs has each input's value in each word, and fails the words on which each failing output differs.
	inputs, fails []uint64
}

// evidence is a growing stock of words, many of which are counterexamples.
type evidence struct {
	miter.Named
	words []aig.Word
	// failing lists the outputs that differ on some of words, and witnesses gives the first such word of each.
	failing, witnesses []int
	// narrow has only those outputs.
	narrow miter.Miter
	values []uint64
	// blocks starts with the random ones.
	blocks []block
	// isWalked marks the failing outputs that have had a walk of their own.
	isWalked []bool
	random   *rand.Rand
	// sifted counts the gates that sifting has evaluated.
	sifted int
	// anatomy is made once it is needed.
	anatomy *anatomy
}

func newEvidence(m miter.Named, words []aig.Word) *evidence {
	e := &evidence{Named: m, words: words, random: rand.New(rand.NewPCG(1, 0))}
	witnesses := map[int]int{}
	for w, word := range slices.Backward(words) {
		for _, d := range m.Replay(word) {
			witnesses[d.Output] = w
		}
	}
	e.failing, e.narrow = slices.Sorted(maps.Keys(witnesses)), miter.Miter{Graph: m.Graph, Constraints: m.Constraints}
	for _, i := range e.failing {
		e.witnesses, e.narrow.Pairs = append(e.witnesses, witnesses[i]), append(e.narrow.Pairs, m.Pairs[i])
	}
	e.narrow, e.isWalked = e.narrow.Trimmed(), make([]bool, len(e.failing))
	e.values = make([]uint64, e.narrow.Graph.Nodes())
	for range randomBlocks {
		e.blocks = append(e.blocks, e.simulate(e.fill(nil, nil)))
	}
	for batch := range slices.Chunk(words, 64) {
		inputs := make([]uint64, m.Graph.Inputs())
		for lane := range 64 {
			for i, bit := range batch[lane%len(batch)] {
				inputs[i] |= uint64(aig.Const(bit)) << lane
			}
		}
		e.blocks = append(e.blocks, e.simulate(inputs))
	}
	return e
}

// fill returns random words that agree with one on some inputs.
func (e *evidence) fill(word aig.Word, held []int) []uint64 {
	inputs := make([]uint64, e.Graph.Inputs())
	for i := range inputs {
		inputs[i] = e.random.Uint64()
	}
	for _, i := range held {
		inputs[i] = -uint64(aig.Const(word[i]))
	}
	return inputs
}

func (e *evidence) simulate(inputs []uint64) block {
	copy(e.values[1:], inputs)
	e.narrow.Graph.Simulate(e.values)
	allowed, b := ^uint64(0), block{inputs, make([]uint64, len(e.failing))}
	for _, l := range e.narrow.Constraints {
		allowed &= l.Bits(e.values)
	}
	for k, pair := range e.narrow.Pairs {
		b.fails[k] = allowed & (pair.Left.Bits(e.values) ^ pair.Right.Bits(e.values))
	}
	return b
}

// grow gives up to so many failing outputs a walk, spread over them all.
func (e *evidence) grow(ctx context.Context, count int) {
	affordable := max(4, len(e.words)*walkBudget/(walkSteps*len(e.values)))
	count = min(count, len(e.failing), affordable, mostWalks)
	for i := 0; i < count && ctx.Err() == nil; i++ {
		if k := i * (len(e.failing) - 1) / max(1, count-1); !e.isWalked[k] {
			e.walk(k)
		}
	}
}

// walk makes 64 counterexamples for one output that have little in common, and 64 near misses.
// Each starts from the inputs that decide the output, and keeps every change to them that leaves it failing.
func (e *evidence) walk(k int) {
	pair, word := e.narrow.Pairs[k], e.words[e.witnesses[k]]
	deciding := justify(e.narrow.Graph, word, append([]aig.Lit{pair.Left, pair.Right}, e.narrow.Constraints...))
	kept := e.fill(word, deciding)
	var tried block
	for step := range walkSteps {
		inputs := slices.Clone(kept)
		for _, i := range deciding {
			flips := e.random.Uint64()
			for range step * bits.Len(uint(len(deciding))) / walkSteps {
				flips &= e.random.Uint64()
			}
			inputs[i] ^= flips
		}
		tried = e.simulate(inputs)
		for i := range kept {
			kept[i] ^= (kept[i] ^ inputs[i]) & tried.fails[k]
		}
	}
	e.blocks, e.isWalked[k] = append(e.blocks, e.simulate(kept), tried), true
}

// clusters groups the failing outputs by the words on which they fail.
func (e *evidence) clusters() (clusters [][]int) {
	const mostLeaders = 512
	leaders := make([]int, len(e.failing))
	var find func(k int) int
	find = func(k int) int {
		if leaders[k] != k {
			leaders[k] = find(leaders[k])
		}
		return leaders[k]
	}
	type habit struct{ bus, condition string }
	habits := map[habit]int{}
	for k := range leaders {
		leaders[k] = k
		join := func(j int) { leaders[max(find(j), find(k))] = min(find(j), find(k)) }
		for j := max(0, k-mostLeaders); j < k; j++ {
			if e.implies(k, j) || e.implies(j, k) {
				join(j)
			}
		}
		// Bits of one bus that fail under one condition, such as an opcode, have one cause even if no word fails them together.
		if bus, _, isBit := pattern.Split(e.Outputs[e.failing[k]].Label("", 0)); isBit && e.isWalked[k] {
			if h := (habit{bus, e.condition(k)}); h.condition != "" || e.isAlways(k) {
				if j, has := habits[h]; has {
					join(j)
				}
				habits[h] = k
			}
		}
	}
	places := map[int]int{}
	for k := range leaders {
		if _, has := places[find(k)]; !has {
			places[find(k)], clusters = len(clusters), append(clusters, nil)
		}
		clusters[places[find(k)]] = append(clusters[places[find(k)]], k)
	}
	return clusters
}

// implies reports whether one output fails wherever another does, and does not just fail everywhere.
func (e *evidence) implies(k, j int) bool {
	return !slices.ContainsFunc(e.blocks, func(b block) bool { return b.fails[k]&^b.fails[j] != 0 }) && !e.isAlways(j)
}

func (e *evidence) isAlways(k int) bool {
	return !slices.ContainsFunc(e.blocks[:randomBlocks], func(b block) bool { return bits.OnesCount64(^b.fails[k]) > 2 })
}

// condition spells the inputs that have one value on all of an output's failing words.
func (e *evidence) condition(k int) string {
	var text []byte
	for i := range e.Graph.Inputs() {
		var ones, zeros uint64
		for _, b := range e.blocks {
			ones, zeros = ones|b.inputs[i]&b.fails[k], zeros|^b.inputs[i]&b.fails[k]
		}
		if ones == 0 || zeros == 0 {
			text = fmt.Append(text, i, ones == 0)
		}
	}
	return string(text)
}
