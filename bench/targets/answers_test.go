package targets

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/lecast/lecast/internal/design"
	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/parallel"
	"github.com/lecast/lecast/internal/system/units"
	"github.com/lecast/lecast/internal/testkit"
	"github.com/lecast/lecast/internal/testkit/drive"
	"github.com/lecast/lecast/schema"
)

// BenchmarkUndecided requires an interval from estimate, and a forecast from check, on each hard pair that they leave undecided.
func BenchmarkUndecided(b *testing.B) {
	for _, pair := range hardPairs(b, `\w+_`) {
		b.Run(pair.name, func(b *testing.B) {
			for b.Loop() {
				for _, run := range [][2]string{{"check", "30s"}, {"estimate", "90s"}} {
					done := drive.Execute(b, b.TempDir(), drive.Binary, append([]string{run[0], "--json", "--ports", pair.ports, "--timeout", run[1]}, pair.files...)...)
					result := done.Result(b)
					if b.ReportMetric(done.Wall.Seconds(), run[0]+"-s"); result.Verdict != miter.Undecided {
						break
					}
					e := result.Estimate
					if e == nil || e.LowerBound || e.Seconds.Low >= e.Seconds.High {
						b.Fatalf("%s gives no interval: %+v %q", run[0], e, result.Warnings)
					}
					b.Logf("%s: %s of CPU (%s to %s) from %d cubes, basis %s, %d groups", run[0],
						units.Duration(e.Seconds.Total), units.Duration(e.Seconds.Low), units.Duration(e.Seconds.High), e.Cubes, e.Basis, len(result.Groups))
				}
			}
		})
	}
}

// nineBits is one of the paper's 12-bit multipliers, with the last three bits of each operand at 0.
func nineBits(b *testing.B, algorithm string) netlist.Circuit {
	c, _, err := design.Read(b.Context(), testkit.Corpus(b, "mult/"+algorithm+"12x12.aig"), "")
	if err != nil {
		b.Fatal(err)
	}
	kept := c.Whole()
	kept.Inputs = slices.DeleteFunc(kept.Inputs, func(i int) bool { return i%12 >= 9 })
	return c.Select(kept)
}

// BenchmarkSequential compares estimate --sequential with the run that it forecasts. No constant is fitted on these pairs.
func BenchmarkSequential(b *testing.B) {
	const shortest, longest = 20, 300
	cadical := testkit.Tool(b, "cadical")
	names := []string{
		"bubble pancake 7 6", "bubble selection 9 3", "bubble selection 7 6", "array karatsuba 10", "bubble selection 13 2", "pancake selection 6 10", "pancake selection 6 9", "pancake selection 9 2",
		"column karatsuba", "dadda karatsuba", "karatsuba wallace", "column dadda", "column wallace", "dadda wallace",
	}
	for b.Loop() {
		dirs, estimates, truths := make([]string, len(names)), make([]drive.Finished, len(names)), make([]float64, len(names))
		for i, name := range names {
			words := strings.Fields(name)
			dirs[i] = b.TempDir()
			for _, algorithm := range words[:2] {
				if len(words) == 2 {
					drive.WriteCircuit(b, filepath.Join(dirs[i], algorithm+".aig"), nineBits(b, algorithm))
				} else {
					drive.Lecast(b, dirs[i], 0, slices.Concat([]string{"gen", "-o", algorithm + ".aig", algorithm}, words[2:])...)
				}
			}
			estimates[i] = drive.Lecast(b, dirs[i], 0, "estimate", words[0]+".aig", words[1]+".aig", "--sequential", "--json", "--set", "solve.sequential_solver=cadical")
		}
		// The probes have had all the cores busy, and so do the runs.
		parallel.Each(runtime.GOMAXPROCS(0), len(names), func(_, i int) {
			truths[i] = math.Inf(1)
			if run := drive.Execute(b, dirs[i], cadical, "-q", "-t", fmt.Sprint(longest+5), schema.MiterCNF.In("artifacts")); run.Code == 20 {
				truths[i] = run.CPU.Seconds()
			}
		})
		var counted, near, held, dearest float64
		for i, truth := range truths {
			s, cost := estimates[i].Result(b).Estimate.Sequential, estimates[i].CPU.Seconds()/truth
			fmt.Printf("%-24s run %5.1f s, forecast %5.1f (%5.1f to %6.1f), probes %2.0f%%, whole command %2.0f%%\n", names[i], truth, s.Total, s.Low, s.High, 100*s.Spent/truth, 100*cost)
			if truth >= shortest && truth <= longest {
				counted, dearest = counted+1, max(dearest, s.Spent/truth)
				near += float64(aig.Const(max(s.Total/truth, truth/s.Total) <= 3))
				held += float64(aig.Const(s.Low <= truth && truth <= s.High))
			}
		}
		b.ReportMetric(counted, "pairs")
		b.ReportMetric(100*near/counted, "%-within-3x")
		b.ReportMetric(100*held/counted, "%-held")
		b.ReportMetric(100*dearest, "%-most-cost")
	}
}

// mutate changes one gate of a circuit: its function, or one of its fan-ins. It returns that gate and its neighbours.
func mutate(random *rand.Rand, c netlist.Circuit) (mutant netlist.Circuit, near []aig.Node) {
	g, mutant := c.Graph, c
	mutant.Graph = aig.New(g.Inputs())
	victim, kind := g.FirstGate()+aig.Node(random.IntN(g.Gates())), random.IntN(4)
	// An OR and a NAND are read inverted.
	read := func(l aig.Lit) aig.Lit { return l.NotIf(l.Node() == victim && kind < 2) }
	for n := g.FirstGate(); n < g.End(); n++ {
		a, b := read(g.Gate(n).A), read(g.Gate(n).B)
		if n == victim {
			switch kind {
			case 0:
				a, b = a.Not(), b.Not()
			case 2:
				a = a.Not()
			case 3:
				a = aig.Node(1 + random.IntN(int(n)-1)).Lit()
			}
			near = append(near, n, a.Node(), b.Node())
		} else if a.Node() == victim || b.Node() == victim {
			near = append(near, n)
		}
		mutant.Graph.Append(a, b)
	}
	mutant.Outputs = nil
	for _, l := range c.Outputs {
		mutant.Outputs = append(mutant.Outputs, read(l))
	}
	return mutant, near
}

// BenchmarkSuspects plants 100 bugs in the EPFL circuits, and counts those whose gate or a neighbour is among the first five suspects.
// The left file is the circuit itself, and then its smallest version, which has other gates.
func BenchmarkSuspects(b *testing.B) {
	const bugs = 100
	files, _ := filepath.Glob(testkit.Corpus(b, "epfl/*.aig"))
	for _, suffix := range []string{".aig", "_size.blif"} {
		b.Run(suffix[1:], func(b *testing.B) {
			for b.Loop() {
				var shown, found, first int
				var slowest time.Duration
				for seed := 0; shown < bugs; seed++ {
					file, dir := files[seed%len(files)], b.TempDir()
					circuit, _, err := design.Read(b.Context(), file, "")
					if err != nil {
						b.Fatal(err)
					}
					mutant, near := mutate(testkit.Random(seed), circuit)
					drive.WriteCircuit(b, filepath.Join(dir, "mutant.aig"), mutant)
					run := drive.Execute(b, dir, drive.Binary, "check", strings.TrimSuffix(file, ".aig")+suffix, "mutant.aig", "--ports", "order", "--json", "--timeout", "1m")
					if run.Code != 1 {
						continue // the change is no bug
					}
					result := run.Result(b)
					suspects := result.Counterexample.Causes[0].Suspects
					at := slices.IndexFunc(suspects, func(s schema.Suspect) bool {
						return s.Side == miter.Right && slices.ContainsFunc(near, func(n aig.Node) bool { return miter.LiteralName(n.Lit()) == s.Name })
					})
					if shown++; at < 0 || at >= 5 {
						b.Logf("missed: %s, seed %d, %d suspects", filepath.Base(file), seed, len(suspects))
					} else if found++; at == 0 {
						first++
					}
					slowest = max(slowest, time.Duration(result.Stages[len(result.Stages)-1].Seconds*float64(time.Second)))
				}
				b.ReportMetric(float64(found), "in-five")
				b.ReportMetric(float64(first), "first")
				b.ReportMetric(slowest.Seconds(), "slowest-aggregate-s")
			}
		})
	}
}
