package aggregate

import (
	"encoding/json"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lecast/lecast/internal/cube/forecast"
	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/report"
	"github.com/lecast/lecast/schema"
)

// trial is a table of cubes of equal weight, and the results of its rows.
type trial struct {
	listing schema.CubesFooter
	cubes   []schema.Cube
	results []schema.Result
}

// newTrial lists size of total cubes, and solves row i in seconds(i), at 1,000 conflicts a second.
func newTrial(total int64, size int, seconds func(row int) float64) trial {
	tr := trial{listing: schema.CubesFooter{Total: total, All: int64(size) == total, Heaviest: 1 / float64(total)}}
	for i, draw := range forecast.Uniform(total, size, rand.New(rand.NewPCG(1, 1))).Draws {
		if tr.listing.All {
			draw.Cube = partition.Cube(i)
		}
		tr.cubes = append(tr.cubes, schema.Cube{Cube: draw.Cube, Weight: tr.listing.Heaviest})
		tr.results = append(tr.results, schema.Result{Cube: draw.Cube, Status: solver.Unsat, Seconds: seconds(i), Conflicts: new(int64(1000 * seconds(i)))})
	}
	return tr
}

func twoSeconds(int) float64 { return 2 }

func (tr trial) cutShort(rows ...int) trial {
	for _, i := range rows {
		tr.results[i].Status, tr.results[i].Conflicts = solver.Timeout, nil
	}
	return tr
}

func (tr trial) without(from, to int) trial {
	tr.results = slices.Delete(tr.results, from, to)
	return tr
}

// outlook forecasts from the stored table, and checks that the JSON and the charts can be written.
func (tr trial) outlook(t testing.TB) outlook {
	t.Helper()
	dir := schema.Dir(t.TempDir())
	if err := schema.Cubes.Write(dir, tr.listing, slices.Values(tr.cubes)); err != nil {
		t.Fatal(err)
	}
	e := evidence{results: slices.SortedFunc(slices.Values(tr.results), func(a, b schema.Result) int { return int(a.Cube - b.Cube) })}
	e.problem.Cubes = tr.listing.Total
	b, err := loadBasis(dir, e)
	if err != nil {
		t.Fatal(err)
	}
	stage := Stage{Cores: []int{2, 180}, Confidence: 0.95}
	o := stage.forecast(b)
	if _, err := json.Marshal(o.estimate); err != nil {
		t.Fatal(err)
	}
	var page report.Page
	if page.Figures, err = o.costFigures(stage.Cores); err != nil {
		t.Fatal(err)
	}
	if o.estimate != nil {
		page.Sections = append(page.Sections, forecastSection(*o.estimate, tr.listing.Total))
	}
	if err := page.Write(io.Discard); err != nil {
		t.Fatal(err)
	}
	return o
}

func TestForecasts(t *testing.T) {
	oneHard := func(row int) float64 { return 1 + 999*float64(1-min(row, 1)) }
	for name, c := range map[string]struct {
		trial             trial
		seconds           float64
		cubes             int
		exact, lowerBound bool
		warning           string
	}{
		"settled by reduce":     {trial{listing: schema.CubesFooter{All: true}}, 0, 0, true, false, ""},
		"one cube":              {newTrial(1, 1, twoSeconds), 2, 1, true, false, ""},
		"every cube":            {newTrial(256, 256, twoSeconds), 512, 256, true, false, ""},
		"too fast to time":      {newTrial(256, 64, func(int) float64 { return 0 }), 0, 64, false, false, ""},
		"a sample":              {newTrial(1<<62, 64, twoSeconds), 1 << 63, 64, false, false, ""},
		"a small sample":        {newTrial(256, 2, twoSeconds), 512, 2, false, false, "too small to trust"},
		"a gap ends the prefix": {newTrial(256, 64, func(row int) float64 { return 2 - float64(row/40) }).without(39, 40), 512, 39, false, false, "though 24 later ones do"},
		"a timeout":             {newTrial(256, 64, twoSeconds).cutShort(5), 512, 64, false, true, "only a lower bound: 1 of"},
		"only timeouts":         {newTrial(256, 16, twoSeconds).cutShort(0, 1).without(2, 16), 512, 2, false, true, "only a lower bound: 2 of"},
		"a timeout among all":   {newTrial(256, 256, twoSeconds).cutShort(5), 512, 256, false, true, "only a lower bound"},
		"a stopped run":         {newTrial(256, 256, twoSeconds).without(10, 256), 512, 10, false, false, "not a random sample, so the forecast is rough; setting sample.budget"},
		"one hard cube":         {newTrial(128, 64, oneHard), 2126, 64, false, false, "above the mean"},
	} {
		t.Run(name, func(t *testing.T) {
			o := c.trial.outlook(t)
			e, warnings := o.estimate, strings.Join(o.warnings(miter.Undecided), "\n")
			if math.Abs(e.Seconds.Total-c.seconds) > 1e-9*c.seconds || e.Cubes != c.cubes || e.Exact != c.exact || e.LowerBound != c.lowerBound {
				t.Errorf("got %+v", e)
			}
			if e.Seconds.Low > e.Seconds.Total || e.Seconds.Total > e.Seconds.High || e.Wall[0].Seconds < e.Seconds.Total/2*(1-1e-9) || e.Wall[1].Seconds < e.Longest {
				t.Errorf("the bounds are out of order: %+v", e)
			}
			if e.Conflicts != nil && math.Abs(e.Conflicts.Total-1000*c.seconds) > 1e-6*c.seconds {
				t.Errorf("got %g conflicts, want %g", e.Conflicts.Total, 1000*c.seconds)
			}
			if !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
				t.Errorf("got warnings %q, want %q", warnings, c.warning)
			}
		})
	}
}

func TestCubesThatFinishFirstGiveNoForecast(t *testing.T) {
	o := newTrial(256, 64, twoSeconds).without(0, 1).outlook(t)
	advice := evidence{}.advice(schema.Summary{Verdict: miter.Undecided, Cubes: schema.CubeCounts{Total: 256}, Estimate: o.estimate})
	if o.estimate != nil || len(advice) != 1 || !strings.Contains(advice[0], "no forecast; allow more time") {
		t.Errorf("got %+v and %q", o.estimate, advice)
	}
}

func TestAHeavyCubeIsNamed(t *testing.T) {
	tr := newTrial(256, 64, twoSeconds)
	tr.listing.Heaviest = 0.93
	got := strings.Join(tr.outlook(t).warnings(miter.Undecided), "\n")
	if !strings.Contains(got, "one cube holds 93% of the input words") || !strings.Contains(got, "may miss the truth") {
		t.Errorf("got %q", got)
	}
}

func TestSamplingToAPrecision(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	tr := newTrial(1<<30, 2000, func(int) float64 { return random.ExpFloat64() })
	tr.listing.Precision = 0.1
	stopper, stop := tr.listing.Stopper(tr.cubes), 0
	for stop < len(tr.results) && !stopper.Enough(tr.results[:stop]) {
		stop++
	}
	// With sd = mean, a normal interval needs (1.96 ÷ 0.1)² = 384 cubes.
	if stop < 300 || stop > 700 {
		t.Fatalf("it stopped after %d cubes", stop)
	}
	// The cubes in flight at the stop change nothing.
	e := tr.cutShort(stop+1).without(stop+3, 2000).outlook(t).estimate
	if e.Cubes != stop || e.LowerBound || e.Seconds.High > 1.1*e.Seconds.Total || e.Seconds.Low < 0.9*e.Seconds.Total {
		t.Errorf("after %d cubes, got %+v", stop, e)
	}
	if got := strings.Join(tr.without(100, 2000).outlook(t).warnings(miter.Undecided), "\n"); !strings.Contains(got, "before it reached ±10%") {
		t.Errorf("got %q", got)
	}
}

func BenchmarkForecastAMillionCubes(b *testing.B) {
	random := rand.New(rand.NewPCG(3, 3))
	tr := newTrial(1<<20, 1<<20, func(int) float64 { return random.ExpFloat64() })
	for b.Loop() {
		tr.outlook(b)
	}
}
