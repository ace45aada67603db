package forecast

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

func TestIntervalsHoldTheTruthOrWarn(t *testing.T) {
	const seeds = 400
	for _, w := range worlds(2) {
		truth, draw := floats.Sum(w.costs), designs(w)
		for _, design := range []string{"stratified", "uniform"} {
			for _, n := range []int{4, 16, 64} {
				var held, warned, honest float64
				var errors, widths []float64
				for seed := range seeds {
					s := draw[design](n, seed)
					total := s.Estimate(w.costsOf(s), 0.95)
					holds, warns := total.Low <= truth && truth <= total.High, total.Skewed || total.SD > total.Mean
					held, warned, honest = held+share(holds, seeds), warned+share(warns, seeds), honest+share(holds || warns, seeds)
					errors, widths = append(errors, math.Abs(total.Value/truth-1)), append(widths, (total.High-total.Low)/2/total.Value)
				}
				slices.Sort(errors)
				slices.Sort(widths)
				worst, width := errors[seeds*95/100], widths[seeds/2]
				t.Logf("%-22s %-10s n=%-2d held %.2f warned %.2f either %.2f error %.2f half-width %.2f", w.name, design, n, held, warned, honest, worst, width)
				switch {
				case n < Trusted || design == "uniform" && w.name == "one heavy cube": // these have warnings of their own
				case honest < 0.9:
					t.Errorf("%s, %s: the interval holds or warns only %.2f of the time", w.name, design, honest)
				case design == "stratified" && !w.hidden && (held < 0.92 || worst > 0.15 || width > 0.25):
					t.Errorf("%s: held %.2f, 95th-percentile error %.2f, median half-width %.2f", w.name, held, worst, width)
				}
			}
		}
	}
}

func share(event bool, trials int) float64 {
	if event {
		return 1 / float64(trials)
	}
	return 0
}

func TestUniformEstimateIsThePapers(t *testing.T) {
	costs := []float64{3, 1, 4, 1, 5, 9, 2, 6}
	total := Sample{Cubes: 100}.Estimate(costs, 0.95)
	mean, sd := stat.MeanStdDev(costs, nil)
	if math.Abs(total.Value-100*mean) > 1e-9 || math.Abs(total.SD-sd) > 1e-9 {
		t.Errorf("got %+v, want a mean of %g and an sd of %g", total, mean, sd)
	}
}

func TestFinitePopulationCorrection(t *testing.T) {
	costs := worlds(1)[0].costs[:200]
	most, few := Sample{Cubes: 210}.Estimate(costs, 0.95), Sample{Cubes: 1 << 30}.Estimate(costs, 0.95)
	if ratio, want := most.Precision()/few.Precision(), math.Sqrt(1-200.0/210); math.Abs(ratio/want-1) > 0.15 {
		t.Errorf("200 of 210 cubes narrow the interval to %.3f, want %.3f", ratio, want)
	}
}

func TestChebyshev(t *testing.T) {
	epsilon, needed := Total{Mean: 10, SD: 5}.Chebyshev(100, 0.75, 0.125)
	if math.Abs(epsilon-0.1) > 1e-12 || needed != 64 {
		t.Errorf("got ε = %g and n = %g, want 0.1 and 64", epsilon, needed)
	}
}

func TestStudent(t *testing.T) {
	for freedom, want := range map[float64]float64{1: 12.706, 5: 2.571, 30: 2.042, 1e6: 1.960} {
		if got := student(0.95, freedom); math.Abs(got-want) > 1e-3 {
			t.Errorf("%g degrees of freedom give %g, and the tables %g", freedom, got, want)
		}
	}
}

func TestVeryLittleGivesFiniteOrderedBounds(t *testing.T) {
	for _, w := range worlds(3) {
		for name, draw := range designs(w) {
			for _, costs := range [][]float64{{0}, {2}, {0, 0}, {0, 1}, {1, 1, 1}, {1e-9, 1e12, 0}} {
				for _, confidence := range []float64{1e-12, 0.5, 1 - 1e-15} {
					e := draw(len(costs), 1).Estimate(costs, confidence)
					if !(floats.Sum(costs) <= e.Low && e.Low <= e.Value*(1+1e-12) && e.Value <= e.High*(1+1e-12) && e.High+e.SD < math.MaxFloat64) {
						t.Errorf("%s, %s: %v at %g gives %+v", w.name, name, costs, confidence, e)
					}
				}
			}
		}
	}
}

func TestCosts(t *testing.T) {
	for name, c := range map[string]struct {
		seen []Observation
		want []float64
	}{
		"just begun":        {[]Observation{{1, 4, false}, {1, 2, false}, {1, 0.1, true}}, []float64{4, 2, 3}},
		"outlasted some":    {[]Observation{{1, 4, false}, {1, 2, false}, {1, 3, true}}, []float64{4, 2, 4}},
		"at the time limit": {[]Observation{{1, 1, false}, {1, 5.1, true}, {1, 5, true}}, []float64{1, 5.1, 5}},
		"light among heavy": {[]Observation{{9, 4, false}, {0, 0.1, true}}, []float64{4, 0.1}},
	} {
		if got := Costs(c.seen); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestProjectionBracketsARunThatTakesTheHeaviestFirst(t *testing.T) {
	for _, w := range worlds(4)[2:7] {
		order := make([]int, len(w.costs))
		floats.Argsort(slices.Clone(w.weights), order)
		slices.Reverse(order)
		var costs []float64
		var weight float64
		for _, cube := range order[:40] {
			costs, weight = append(costs, w.costs[cube]), weight+w.weights[cube]
		}
		total, truth := Project(costs, weight, int64(len(w.costs)), 0.95), floats.Sum(w.costs)
		if total.Low > total.Value || total.Value > 1.1*truth || total.High < truth {
			t.Errorf("%s: got %+v, and the truth is %g", w.name, total, truth)
		}
	}
}
