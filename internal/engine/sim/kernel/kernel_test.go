package kernel

import (
	"context"
	"errors"
	"math/bits"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/lecast/lecast/internal/engine/sim/lut"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/testkit"
)

func eachTarget(t *testing.T, test func(*testing.T, *Workspace, Target)) {
	for target, name := range [...]string{Interpreter: "interpreter", NEON: "neon", AVX2: "avx2", AVX512: "avx512"} {
		t.Run(name, func(t *testing.T) {
			if err := Target(target).Usable(); err != nil {
				t.Skip(err)
			}
			var w Workspace
			defer w.Close()
			test(t, &w, Target(target))
		})
	}
}

// grid is all words of some inputs, laid out at random.
type grid struct {
	shape Shape
	space Space
	// inputs lists the inputs from the fastest changing to the slowest.
	inputs []int
}

func newGrid(random *rand.Rand, inputs int) grid {
	order := random.Perm(inputs)
	laneInputs := 9 + random.IntN(2)
	g := grid{shape: Shape{order[:laneInputs]}, inputs: slices.Clone(order[9:laneInputs])}
	g.space.Lanes = Vectors(nil, laneInputs<<(laneInputs-9))
	for number := range 1 << laneInputs {
		for i := range laneInputs {
			g.space.Lanes[number/Lanes*laneInputs+i][number%Lanes/64] |= uint64(number>>i&1) << (number % 64)
		}
	}
	for rest := order[laneInputs:]; len(rest) > 0; {
		width := min(len(rest), 1+random.IntN(2))
		g.shape, g.space.Rows = append(g.shape, rest[:width]), append(g.space.Rows, []uint32{0, 1, 2, 3}[:1<<width])
		g.inputs, rest = slices.Concat(rest[:width], g.inputs), rest[width:]
	}
	g.inputs = slices.Concat(order[:9], g.inputs)
	return g
}

// word returns the word of that rank in the order of a scan.
func (g grid) word(rank int) aig.Word {
	word := make(aig.Word, len(g.inputs))
	for i, input := range g.inputs {
		word[input] = rank>>i&1 != 0
	}
	return word
}

func (g grid) position(rank int) *Position {
	at := &Position{Rows: make([]int, len(g.shape)), Lane: rank % Lanes}
	rank /= Lanes
	for loop := len(g.shape) - 1; loop > 0; loop-- {
		at.Rows[loop], rank = rank%len(g.space.Rows[loop-1]), rank/len(g.space.Rows[loop-1])
	}
	at.Rows[0] = rank
	return at
}

func samePosition(a, b *Position) bool {
	return a != nil && a.Lane == b.Lane && slices.Equal(a.Rows, b.Rows)
}

func compile(t *testing.T, w *Workspace, n *lut.Network, shape Shape, target Target) *Kernel {
	t.Helper()
	k, err := w.Compile(n, shape, target)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(k.Close)
	return k
}

// wideCircuit is a random circuit whose one output reads every cell twice, in
// opposite orders, so that all cells are live at once and most are spilled.
func wideCircuit(random *rand.Rand, inputs, cells int) (*aig.Graph, aig.Lit) {
	g, signals := testkit.Circuit(random, inputs, cells, cells)
	sum := g.XorAll(signals...)
	for _, signal := range slices.Backward(signals) {
		sum = g.Xor(g.And(sum, signal), g.Or(sum, signals[random.IntN(cells)]))
	}
	return g, g.Xor(sum, g.XorAll(signals[cells/2:]...))
}

func TestFullTruthTables(t *testing.T) {
	eachTarget(t, func(t *testing.T, w *Workspace, target Target) {
		for seed, cells := range []int{1, 3, 10, 10, 30, 30, 60, 60, 150, 1500} {
			if testing.Short() && cells > 60 {
				break
			}
			random := testkit.Random(seed)
			inputs := 10 + random.IntN(3)
			g, root := wideCircuit(random, inputs, cells)
			alarms := []aig.Lit{root.NotIf(seed%2 == 0)}
			for range seed % 5 {
				alarms = append(alarms, g.And(aig.Lit(random.IntN(2*g.Nodes())), g.Input(0)))
			}
			words := newGrid(random, inputs)
			k := compile(t, w, lut.Map(lut.FromGraph(g, alarms), 1), words.shape, target)
			s := scan{Kernel: k}
			s.load(words.space)
			for first := 0; first < 1<<inputs; first += Lanes {
				for loop, row := range words.position(first).Rows {
					s.counters[loop] = counter{begin: s.offset(loop, row), end: s.offset(loop, row+1)}
				}
				for pass := range target.passes() {
					k.run(&s.machine, untapped, pass)
				}
				got := k.alarmed(&s.machine)
				for lane := range Lanes {
					word := words.word(first + lane)
					if want := slices.Contains(g.Evaluate(word, alarms...), true); want != (got[lane/64]>>(lane%64)&1 != 0) {
						t.Fatalf("seed %d: the alarm on %v should be %v", seed, word, want)
					}
				}
			}
		}
	})
}

func TestEveryTable(t *testing.T) {
	eachTarget(t, func(t *testing.T, w *Workspace, target Target) {
		lanes := Vectors(nil, 3)
		for i, variable := range lut.Variables {
			lanes[i][0] = uint64(variable)
		}
		for table := range 256 {
			gate, inverted := lut.Form(lut.Table(table), 2, 4, 6)
			if gate.Arity < 2 {
				continue
			}
			n := lut.New(3, 1, nil)
			node := n.Append(gate)
			s, err := w.NewSampler(n, target)
			if err != nil {
				t.Fatal(err)
			}
			w.Sample(s, lanes, func(tapped aig.Node, sums *Vector) {
				if got := lut.Table(sums[0]).NotIf(inverted); tapped == node && got != lut.Table(table) {
					t.Errorf("table %08b came out as %08b", table, got)
				}
			})
			s.Close()
		}
	})
}

// The ranks on both sides of each power of two cover every boundary of a part,
// a half, a vector, a loop and a call.
func TestOneWordAtEachBoundary(t *testing.T) {
	eachTarget(t, func(t *testing.T, w *Workspace, target Target) {
		inputs := 26
		if testing.Short() {
			inputs = 16
		}
		random := testkit.Random(1)
		ranks := []int{1<<inputs - 1}
		for bit := range inputs {
			ranks = append(ranks, 1<<bit-1, 1<<bit, random.IntN(2<<bit))
		}
		for _, rank := range ranks {
			words, g := newGrid(random, inputs), aig.New(inputs)
			k := compile(t, w, lut.Map(lut.FromGraph(g, []aig.Lit{testkit.Minterm(g, words.word(rank))}), 1), words.shape, target)
			for _, start := range []int{0, random.IntN(rank + 1), rank} {
				if hit, err := w.Scan(t.Context(), k, words.space, words.position(start), nil); err != nil || !samePosition(hit, words.position(rank)) {
					t.Fatalf("from %d, word %d was found at %v, error %v", start, rank, hit, err)
				}
			}
			if after := rank + Lanes; bits.Len(uint(after)) <= inputs {
				if hit, err := w.Scan(t.Context(), k, words.space, words.position(after), nil); hit != nil || err != nil {
					t.Fatalf("past word %d: got %v, error %v", rank, hit, err)
				}
			}
		}
	})
}

func TestTheFirstAlarmWins(t *testing.T) {
	eachTarget(t, func(t *testing.T, w *Workspace, target Target) {
		random := testkit.Random(2)
		for range 50 {
			words, g := newGrid(random, 12), aig.New(12)
			ranks := random.Perm(1 << 12)[:5]
			var alarms []aig.Lit
			for _, rank := range ranks {
				alarms = append(alarms, testkit.Minterm(g, words.word(rank)))
			}
			k := compile(t, w, lut.Map(lut.FromGraph(g, alarms), 1), words.shape, target)
			if hit, err := w.Scan(t.Context(), k, words.space, nil, nil); err != nil || !samePosition(hit, words.position(slices.Min(ranks))) {
				t.Fatalf("of %v: got %v, error %v", ranks, hit, err)
			}
		}
	})
}

func TestExcusedAlarmsAreAllOffered(t *testing.T) {
	eachTarget(t, func(t *testing.T, w *Workspace, target Target) {
		const inputs = 20
		random := testkit.Random(6)
		words, g := newGrid(random, inputs), aig.New(inputs)
		vectors := slices.Compact(slices.Sorted(slices.Values(append(random.Perm(1 << inputs / Lanes)[:30], 0, 1, 2, 1<<inputs/Lanes-1))))
		var alarms []aig.Lit
		var want, got []*Position
		for _, vector := range vectors {
			rank := vector*Lanes + random.IntN(Lanes)
			alarms, want = append(alarms, testkit.Minterm(g, words.word(rank))), append(want, words.position(rank))
		}
		k := compile(t, w, lut.Map(lut.FromGraph(g, alarms), 1), words.shape, target)
		hit, err := w.Scan(t.Context(), k, words.space, nil, func(at *Position) bool {
			got = append(got, at)
			return true
		})
		if hit != nil || err != nil || !slices.EqualFunc(got, want, samePosition) {
			t.Errorf("got %d of %d positions, then %v, error %v", len(got), len(want), hit, err)
		}
	})
}

func TestCheckCatchesEachDamagedInstruction(t *testing.T) {
	eachTarget(t, func(t *testing.T, w *Workspace, target Target) {
		random := testkit.Random(3)
		g, root := wideCircuit(random, 12, 40)
		// The alarm is constant, as a correct miter's is.
		n := lut.FromGraph(g, []aig.Lit{g.And(g.And(root, g.Input(0)), g.And(root.Not(), g.Input(1)))})
		shape := newGrid(random, 12).shape
		laid := lower(gather(n, schedule(n, shape)), target)
		k := &Kernel{program: allocate(laid, shape, target, target.registers()), target: target}
		for _, block := range k.blocks {
			for i, sound := range block {
				switch sound.op {
				case ternary:
					if block[i].table ^= 1 << random.IntN(8); target == NEON {
						// Only multiplexers can be encoded, so this is another one.
						block[i].table = sound.table.Of(lut.B, lut.C, lut.A)
					}
				case and, or, andNot:
					block[i].op = xor
				case xor:
					block[i].op = or
				default:
					continue
				}
				if err := w.install(k, untapped, scrambled); err != nil {
					t.Fatal(err)
				}
				if w.check(k, laid) == nil {
					t.Errorf("%+v passed in place of %+v", block[i], sound)
				}
				w.Recycle(k)
				block[i] = sound
			}
		}
	})
}

func TestCheckCatchesALostQuietAlarm(t *testing.T) {
	g := aig.New(12)
	x := g.InputLits()
	var alarms []aig.Lit
	for i := range 4 {
		parity := g.XorAll(x[3*i : 3*i+3]...)
		alarms = append(alarms, g.And(g.And(parity, x[0]), g.And(parity.Not(), x[1])))
	}
	n := lut.FromGraph(g, alarms)
	shape := newGrid(testkit.Random(5), 12).shape
	for lost := range len(n.Alarms) + 1 {
		fewer := *n
		fewer.Alarms = slices.Delete(slices.Clone(n.Alarms), lost, min(lost+1, len(n.Alarms)))
		if err := checkNest(n, lower(gather(&fewer, schedule(&fewer, shape)), AVX2)); (err != nil) != (lost < len(n.Alarms)) {
			t.Errorf("without alarm %d of %d: got %v", lost, len(n.Alarms), err)
		}
	}
}

func TestScanStopsWhenCancelled(t *testing.T) {
	eachTarget(t, func(t *testing.T, w *Workspace, target Target) {
		words := newGrid(testkit.Random(4), 60)
		k := compile(t, w, lut.New(60, 0, nil), words.shape, target)
		ctx, cancel := context.WithCancel(t.Context())
		go cancel()
		if _, err := w.Scan(ctx, k, words.space, nil, nil); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	})
}

func TestCodeIsNeverWritableAndExecutable(t *testing.T) {
	eachTarget(t, func(t *testing.T, w *Workspace, target Target) {
		for range 2 {
			w.Recycle(compile(t, w, lut.New(1, 0, nil), Shape{{0}}, target))
			maps, err := os.ReadFile("/proc/self/maps")
			if err != nil {
				t.Skip(err)
			}
			if strings.Contains(string(maps), " rwx") {
				t.Errorf("a mapping is writable and executable:\n%s", maps)
			}
		}
	})
}
