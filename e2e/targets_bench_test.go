package e2e

import (
	"path/filepath"
	"runtime"
	"slices"
	"syscall"
	"testing"

	"github.com/lecast/lecast/internal/app/pipeline"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/testkit"
	"github.com/lecast/lecast/runner/config"
	"github.com/lecast/lecast/schema"
)

// These benchmarks time whole processes from an empty cache. Run each once, with
// -benchtime 1x, on a quiet machine.

// megabytes is the process's peak resident memory.
func (f finished) megabytes() float64 {
	peak := float64(f.state.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS == "darwin" {
		return peak / 1e6
	}
	return peak * 1024 / 1e6
}

func cold(b *testing.B, command string, pair []string, flags ...string) finished {
	b.Helper()
	return lecast(b, b.TempDir(), 0, slices.Concat([]string{command, "--json"}, pair, flags)...)
}

func BenchmarkSimulationAgainstCaDiCaL(b *testing.B) {
	cadical, pair, dir := testkit.Tool(b, "cadical"), sortingPair(b, "Bubble", "Pancake", "7_4"), b.TempDir()
	plain := set("reduce.scope=none", "partition.kind=inputs", "solve.solver=sim")
	for b.Loop() {
		fixed := lecast(b, dir, 0, slices.Concat([]string{"check"}, pair, plain)...)
		auto := execute(b, b.TempDir(), "env", slices.Concat([]string{"PATH=", binary, "check"}, pair)...)
		peer := execute(b, dir, cadical, "-q", schema.MiterCNF.In("artifacts"))
		if auto.code != 0 || peer.code != 20 {
			b.Fatal(auto.stderr, peer.stderr)
		}
		b.ReportMetric(peer.wall.Seconds(), "cadical-s")
		b.ReportMetric(peer.wall.Seconds()/fixed.wall.Seconds(), "x-faster-sim")
		b.ReportMetric(peer.wall.Seconds()/auto.wall.Seconds(), "x-faster-no-flags")
	}
}

func BenchmarkTwoJobs(b *testing.B) {
	for solver, flags := range map[string][]string{
		"sim":     sortingPair(b, "Bubble", "Pancake", "9_4"),
		"cadical": append(sortingPair(b, "Bubble", "Pancake", "5_4"), set("reduce.scope=each", "partition.kind=maj3")...),
	} {
		b.Run(solver, func(b *testing.B) {
			for b.Loop() {
				one, two := cold(b, "check", flags, "--solver", solver, "--jobs", "1"), cold(b, "check", flags, "--solver", solver, "--jobs", "2")
				b.ReportMetric(one.wall.Seconds()/two.wall.Seconds(), "x-faster")
			}
		})
	}
}

// BenchmarkExhaustive gives CPU time in yardsticks: what CaDiCaL takes on yardstick.cnf.
func BenchmarkExhaustive(b *testing.B) {
	yardstick := execute(b, ".", testkit.Tool(b, "cadical"), "-q", testkit.Corpus(b, "miters/yardstick.cnf")).cpu.Seconds()
	for _, instance := range []struct {
		name string
		pair []string
	}{
		{"CvK_16", []string{testkit.Corpus(b, "mult/column16x16.aig"), testkit.Corpus(b, "mult/karatsuba16x16.aig")}},
		{"BvP_9_4", sortingPair(b, "Bubble", "Pancake", "9_4")},
		{"PvS_10_4", sortingPair(b, "Pancake", "Selection", "10_4")},
	} {
		b.Run(instance.name, func(b *testing.B) {
			for b.Loop() {
				estimate, proof := cold(b, "estimate", instance.pair, "--solver", "sim"), cold(b, "check", instance.pair, "--solver", "sim")
				b.ReportMetric(yardstick, "yardstick-s")
				b.ReportMetric(proof.wall.Seconds(), "wall-s")
				b.ReportMetric(proof.cpu.Seconds()/yardstick, "yardsticks")
				b.ReportMetric(proof.megabytes(), "MB")
				b.ReportMetric(100*(estimate.result(b).Estimate.Seconds.Total/proof.result(b).Estimate.Seconds.Total-1), "%-forecast-error")
				b.ReportMetric(100*estimate.cpu.Seconds()/proof.cpu.Seconds(), "%-forecast-work")
			}
		})
	}
}

// BenchmarkReduce compares one circuit's FRAIG with ABC's, and times a sweep that cannot pay.
func BenchmarkReduce(b *testing.B) {
	gates := func(dir string) (left float64) {
		_, rows, err := schema.Reduced.Gates.Read(schema.Dir(filepath.Join(dir, "artifacts")))
		if err != nil {
			b.Fatal(err)
		}
		return float64(len(slices.DeleteFunc(rows, func(row schema.Gate) bool { return row.Side != miter.Left })))
	}
	reduce := func(scope string, files ...string) (finished, float64) {
		dir := b.TempDir()
		lecast(b, dir, 0, append([]string{"parse"}, files...)...)
		return lecast(b, dir, 0, "reduce", "--set", "reduce.scope="+scope), gates(dir)
	}
	for b.Loop() {
		for _, name := range []string{"Bubble", "Selection", "Pancake"} {
			f, ours := reduce("each", testkit.Corpus(b, "sort/"+name+"Sort_9_4.aig"))
			_, theirs := reduce("none", testkit.Corpus(b, "sort-fraig/"+name+"Sort_9_4.aig"))
			b.ReportMetric(ours/theirs, name+"-gates/ABC's")
			b.ReportMetric(f.wall.Seconds(), name+"-s")
		}
		f, _ := reduce("miter", sortingPair(b, "Bubble", "Pancake", "9_4")...)
		b.ReportMetric(f.wall.Seconds(), "BvP-s")
	}
}

// BenchmarkTune solves every cube of the tuned partitioning, and of the paper's 4+4.
func BenchmarkTune(b *testing.B) {
	testkit.Tool(b, "cadical")
	pair, dir := sortingPair(b, "Pancake", "Selection", "6_4"), b.TempDir()
	for b.Loop() {
		lecast(b, dir, 0, slices.Concat([]string{"tune", "--solver", "cadical", "--cores", "32", "-o", "tuned.yaml"}, pair)...)
		paper := lecast(b, dir, 0, "run", "-c", "tuned.yaml", "--json", "--set", "partition.kind=balanced", "--set", "partition.gates=4", "--set", "partition.nodes=").result(b)
		tuned := lecast(b, dir, 0, "run", "-c", "tuned.yaml", "--json").result(b)
		_, results, err := schema.Results.Read(schema.Dir(filepath.Join(dir, "artifacts")))
		file, readErr := pipeline.Read(filepath.Join(dir, "tuned.yaml"))
		if err != nil || readErr != nil {
			b.Fatal(err, readErr)
		}
		var heaviest int64
		for _, result := range results {
			if result.Conflicts != nil {
				heaviest = max(heaviest, *result.Conflicts)
			}
		}
		b.Logf("%+v", config.Build[pipeline.Config](file.Settings).Partition)
		b.ReportMetric(tuned.Estimate.Conflicts.Total/paper.Estimate.Conflicts.Total, "conflicts/4+4's")
		b.ReportMetric(100*float64(heaviest)/tuned.Estimate.Conflicts.Total, "%-heaviest-cube")
	}
}
