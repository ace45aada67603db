package report

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/lecast/lecast/internal/cube/forecast"
)

func exponentialCubes(n int, scale float64) (c Cubes) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range n {
		c.Numbers, c.Weights = append(c.Numbers, float64(i)), append(c.Weights, random.Float64()/float64(n))
		c.Seconds, c.StandsFor, c.Cut = append(c.Seconds, scale*random.ExpFloat64()), append(c.StandsFor, 1), append(c.Cut, i%100 == 1)
	}
	return c
}

func render(t testing.TB, c Cubes, gates int) string {
	t.Helper()
	var balance Balance
	for i := range gates {
		balance.Add(i/3, float64(i%101)/100, i == 0)
	}
	var schedule forecast.Schedule
	for i, seconds := range c.Seconds {
		schedule = append(schedule, forecast.Batch{Seconds: seconds, Cubes: c.StandsFor[i]})
	}
	means, err := c.SampleMeans()
	if err != nil {
		t.Fatal(err)
	}
	var page strings.Builder
	if err := (Page{Figures: []Figure{WallTime(schedule, []int{180}), c.Distribution(), c.WeightAgainstCost(), means, balance.Figure()}}).Write(&page); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func TestThePageStaysSmallAndFinite(t *testing.T) {
	alike := Cubes{Numbers: []float64{0, 1}, Weights: []float64{0, 0}, Seconds: []float64{1, 1}, StandsFor: []float64{1 << 61, 1}, Cut: make([]bool, 2)}
	for name, page := range map[string]string{
		"two alike":    render(t, alike, 1),
		"microseconds": render(t, exponentialCubes(3, 1e-6), 2),
		"many":         render(t, exponentialCubes(1<<17, 1e5), 2_000_000),
	} {
		if strings.Count(page, "<svg") != 5 || strings.Contains(page, "NaN") || strings.Contains(page, "Inf") || len(page) > 1<<20 {
			t.Errorf("%s: the page has %d charts in %d bytes, or a number that is not finite", name, strings.Count(page, "<svg"), len(page))
		}
	}
}

// With sd = mean, the mean of n cubes has a relative sd of 1 ÷ √n.
func TestResampledMeansFollowTheSquareRootLaw(t *testing.T) {
	c := exponentialCubes(4096, 3)
	// These stand for next to nothing, so they must not be drawn.
	c.Seconds, c.StandsFor = append(c.Seconds, 1e4, 1e4), append(c.StandsFor, 1e-9, 1e-9)
	for i, means := range c.resample() {
		mean, sd := stat.MeanStdDev(means, nil)
		if want := 1 / math.Sqrt(float64(int(2)<<i)); len(means) != 1000 || math.Abs(mean-1) > want/5 || math.Abs(sd/want-1) > 0.15 {
			t.Errorf("size %d: got %.3f ± %.3f, want 1 ± %.3f", 2<<i, mean, sd, want)
		}
	}
}

func TestALongTableSaysWhatItOmits(t *testing.T) {
	var table Table
	for range 300 {
		table.Add("x", "1")
	}
	var page strings.Builder
	if err := (Page{Sections: []Section{{Tables: []Table{table}}}}).Write(&page); err != nil || !strings.Contains(page.String(), "the other 44.") {
		t.Errorf("got %v and\n%s", err, page.String())
	}
}

func BenchmarkSmallPage(b *testing.B) {
	c := exponentialCubes(256, 1)
	for b.Loop() {
		render(b, c, 2000)
	}
}
