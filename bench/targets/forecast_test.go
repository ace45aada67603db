package targets

import (
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/testkit"
	"github.com/lecast/lecast/internal/testkit/drive"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
	"github.com/lecast/lecast/stages/aggregate"
	"github.com/lecast/lecast/stages/sample"
)

var truthFolder = flag.String("truth", "", "an absolute `folder` in which BenchmarkForecast keeps the solved cubes between runs")

// forecastCase is a pair of circuits under a partitioning.
type forecastCase struct {
	name     string
	circuits func(testing.TB) []string
	settings []string
	// skewed cases need only hold the truth or warn.
	skewed bool
}

func sorters6x4(left, right string) func(testing.TB) []string {
	return func(t testing.TB) []string {
		return []string{testkit.Corpus(t, "sort/"+left+"Sort_6_4.aig"), testkit.Corpus(t, "sort/"+right+"Sort_6_4.aig")}
	}
}

func daddaAndWallace(t testing.TB) []string {
	return []string{testkit.Corpus(t, "mult/dadda12x12.aig"), testkit.Corpus(t, "mult/wallace12x12.aig")}
}

func forecastCases() (cases []forecastCase) {
	bvp, pvs := sorters6x4("Bubble", "Pancake"), sorters6x4("Pancake", "Selection")
	for _, pair := range []forecastCase{{name: "BvP", circuits: bvp}, {name: "PvS", circuits: pvs}} {
		cases = append(cases,
			forecastCase{pair.name + "-maj3", pair.circuits, []string{"partition.kind=maj3"}, false},
			forecastCase{pair.name + "-bent4", pair.circuits, []string{"partition.kind=bent4"}, false},
			forecastCase{pair.name + "-4+4", pair.circuits, []string{"partition.kind=balanced", "partition.gates=4"}, false},
			forecastCase{pair.name + "-5+5", pair.circuits, []string{"partition.kind=balanced", "partition.gates=5"}, false},
			forecastCase{pair.name + "-unbalanced", pair.circuits, []string{"partition.kind=unbalanced", "partition.gates=4"}, true})
	}
	return append(cases,
		forecastCase{"PvS-skewed-inputs", pvs, []string{"partition.kind=inputs", "partition.inputs=[3,7,11,15,19,23,2,6]"}, true},
		forecastCase{"DvW12-intervals", daddaAndWallace, []string{"partition.kind=intervals", "partition.cubes=256"}, false})
}

func (c forecastCase) args(t testing.TB, command, out string) []string {
	testkit.Tool(t, "cadical")
	return slices.Concat([]string{command, "--out", out, "--solver", "cadical", "--json"}, c.circuits(t), drive.Set("reduce.scope=each"), drive.Set(c.settings...))
}

// BenchmarkForecast solves every cube as the truth, and then replays 200 seeds
// through the sample and aggregate stages. It measures conflicts, which do not
// depend on the machine's load.
func BenchmarkForecast(b *testing.B) {
	for _, c := range forecastCases() {
		b.Run(c.name, func(b *testing.B) {
			out := b.TempDir()
			if *truthFolder != "" {
				out = filepath.Join(*truthFolder, c.name)
			}
			drive.Lecast(b, b.TempDir(), 0, c.args(b, "check", out)...)
			truth := loadTruth(b, schema.Dir(out))
			b.Run("truth", truth.describe)
			for _, stage := range []sample.Stage{{Method: sample.Auto, Size: 64}, {Method: sample.Auto, Size: 32}, {Method: sample.Uniform, Size: 32}} {
				b.Run(fmt.Sprintf("%s-%d", stage.Method, stage.Size), func(b *testing.B) {
					s := truth.replay(b, stage)
					switch {
					case stage.Size != 64:
					case c.skewed && s.heldOrWarned < 95:
						b.Errorf("the interval holds the truth or warns only %.1f%% of the time", s.heldOrWarned)
					case !c.skewed && (s.held < 90 || s.worstError > 15 || s.halfWidth > 25):
						b.Errorf("the targets are 90%% held, an error of 15%% and a half-width of 25%%; got %+v", s)
					}
				})
			}
		})
	}
}

// solvedInFull is a copy of a run that solved every cube. Its slices are by cube number.
type solvedInFull struct {
	dir                schema.Dir
	frame              sample.Frame
	footer             schema.ResultsFooter
	results            []schema.Result
	weights, conflicts []float64
}

func loadTruth(b *testing.B, run schema.Dir) solvedInFull {
	check := func(err error) {
		if err != nil {
			b.Fatal(err)
		}
	}
	t := solvedInFull{dir: schema.Dir(b.TempDir())}
	for _, stage := range []schema.Stage{schema.Parse, schema.Reduce, schema.Partition, schema.Solve} {
		check(os.CopyFS(t.dir.Folder(stage), os.DirFS(run.Folder(stage))))
	}
	_, cubes, err := schema.Cubes.Read(run)
	check(err)
	t.frame, err = sample.LoadFrame(run)
	check(err)
	t.footer, t.results, err = schema.Results.Read(run)
	check(err)
	slices.SortFunc(t.results, func(a, b schema.Result) int { return int(a.Cube - b.Cube) })
	for _, cube := range cubes {
		t.weights = append(t.weights, cube.Weight)
	}
	_, t.conflicts = schema.Costs(t.results, t.weights)
	return t
}

// describe measures what the paper claims about partitionings.
func (t solvedInFull) describe(b *testing.B) {
	mean, sd := stat.MeanStdDev(t.conflicts, nil)
	heaviest := floats.MaxIdx(t.weights)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(len(t.weights)), "cubes")
	b.ReportMetric(float64(floats.Count(func(weight float64) bool { return weight == 0 }, t.weights)), "empty")
	b.ReportMetric(floats.Sum(t.conflicts), "conflicts")
	b.ReportMetric(sd/mean, "sd/mean")
	b.ReportMetric(100*t.weights[heaviest], "heaviest-%words")
	b.ReportMetric(100*t.conflicts[heaviest]/floats.Sum(t.conflicts), "heaviest-%conflicts")
	if slices.Min(t.weights) < slices.Max(t.weights) {
		b.ReportMetric(stat.Correlation(t.weights, t.conflicts, nil), "correlation")
	}
}

// forecastScore is in percent.
type forecastScore struct{ held, heldOrWarned, worstError, halfWidth float64 }

func (t solvedInFull) replay(b *testing.B, stage sample.Stage) (s forecastScore) {
	const seeds = 200
	truth := floats.Sum(t.conflicts)
	var misses, widths []float64
	for stage.Seed = 1; stage.Seed <= seeds; stage.Seed++ {
		summary, err := t.forecast(b, stage)
		if err != nil {
			b.Fatal(err)
		}
		cost := summary.Estimate.Conflicts
		holds := cost.Low <= truth && truth <= cost.High
		if holds {
			s.held += 100.0 / seeds
		}
		if holds || strings.Contains(strings.Join(summary.Warnings, "\n"), "may miss the truth") {
			s.heldOrWarned += 100.0 / seeds
		}
		misses, widths = append(misses, 100*math.Abs(cost.Total/truth-1)), append(widths, 100*(cost.High-cost.Low)/2/cost.Total)
	}
	slices.Sort(misses)
	slices.Sort(widths)
	s.worstError, s.halfWidth = stat.Quantile(0.95, stat.Empirical, misses, nil), stat.Quantile(0.5, stat.Empirical, widths, nil)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(s.held, "%held")
	b.ReportMetric(s.heldOrWarned, "%held-or-warned")
	b.ReportMetric(s.worstError, "%error-p95")
	b.ReportMetric(s.halfWidth, "%half-width")
	return s
}

// forecast runs sample and aggregate, with the known results in the place of solve.
func (t solvedInFull) forecast(b *testing.B, stage sample.Stage) (summary schema.Summary, err error) {
	if err := stage.List(t.frame, t.dir); err != nil {
		return summary, err
	}
	_, cubes, err := schema.CubeWeights.Read(t.dir)
	if err != nil {
		return summary, err
	}
	drawn := map[partition.Cube]bool{}
	for _, cube := range cubes {
		drawn[cube.Cube] = true
	}
	results := slices.DeleteFunc(slices.Clone(t.results), func(r schema.Result) bool { return !drawn[r.Cube] })
	t.footer.Rows = len(results)
	if err := schema.Results.Write(t.dir, t.footer, slices.Values(results)); err != nil {
		return summary, err
	}
	if _, err := (aggregate.Stage{Confidence: 0.95}).Run(b.Context(), stages.Job{In: t.dir, Out: t.dir}); err != nil {
		return summary, err
	}
	return schema.LoadSummary(t.dir)
}

// BenchmarkWallTime compares the forecast for two cores with a real run. It needs a quiet machine.
func BenchmarkWallTime(b *testing.B) {
	c := forecastCase{circuits: sorters6x4("Pancake", "Selection"), settings: []string{"partition.kind=maj3", "aggregate.cores=[2]"}}
	run := func(command string) drive.Finished {
		return drive.Lecast(b, b.TempDir(), 0, append(c.args(b, command, "artifacts"), "--jobs", "2")...)
	}
	forecast, actual := run("estimate").Result(b).Estimate.Wall[0].Seconds, run("check").Wall
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(forecast, "forecast-s")
	b.ReportMetric(actual.Seconds(), "real-s")
	b.ReportMetric(forecast/actual.Seconds(), "forecast/real")
	if actual < time.Minute {
		b.Logf("the real run took only %s, and the target is for a minute or more", actual)
	}
	if math.Abs(forecast/actual.Seconds()-1) > 0.2 {
		b.Errorf("the forecast is %.1f s and the real run took %s; the target is within 20%%", forecast, actual)
	}
}
