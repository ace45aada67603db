package forecast

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// These constants come from CaDiCaL on sorting circuits and multipliers. Accuracy is measured on other pairs.
const (
	// fading is how much less each rung counts than the one above it.
	fading = 0.5
	// lastSlope is the doublings of cost for each of the last inputs to be freed. The slope bends towards it over about so many inputs.
	lastSlope, bend = 1.1, 14
	// leastSlope keeps noise, or a solver's fixed cost, from passing for a flat curve.
	leastSlope = 0.2
	// A forecast's error, in doublings, has these standard deviations: one for any run, and one for each input that is still fixed.
	runError, inputError = 0.6, 0.16
	// mostDoublings keeps a forecast within a float.
	mostDoublings = 800
)

// Rung is the mean cost of some cubes that fix so many inputs.
type Rung struct {
	Fixed, Cubes int
	Seconds      float64
}

// Curve is a line through the logarithms of some rungs.
type Curve struct {
	// It passes through 2^doublings seconds at so many inputs fixed.
	fixed, doublings float64
	// Slope is the doublings for each input that is freed.
	Slope float64
	// fewest is the top rung's inputs.
	fewest int
}

// Fit takes at least one rung, that with the fewest inputs fixed first.
func Fit(rungs []Rung) Curve {
	const shortest = 0.005 // seconds, below which a time is the start of a process
	var xs, ys, weights []float64
	for i, r := range rungs {
		xs, ys = append(xs, float64(r.Fixed)), append(ys, math.Log2(max(r.Seconds, shortest)))
		weights = append(weights, float64(r.Cubes)*math.Pow(fading, float64(i)))
	}
	c := Curve{fixed: stat.Mean(xs, weights), doublings: stat.Mean(ys, weights), Slope: 1, fewest: rungs[0].Fixed}
	var squares, products float64
	for i, w := range weights {
		squares, products = squares+w*(xs[i]-c.fixed)*(xs[i]-c.fixed), products+w*(xs[i]-c.fixed)*(ys[i]-c.doublings)
	}
	if squares > 0 {
		c.Slope = max(-products/squares, leastSlope)
	}
	return c
}

// At returns the mean cost of a cube that fixes so many inputs, if that is near the rungs.
func (c Curve) At(fixed int) float64 {
	const wary = 0.5 // slope, since a probe that overruns is wasted
	return math.Exp2(c.doublings + max(c.Slope, wary)*(c.fixed-float64(fixed)))
}

// Whole extrapolates to no input fixed.
func (c Curve) Whole(confidence float64) Total {
	doublings := c.doublings + c.fixed*(c.Slope+(lastSlope-c.Slope)*bend/(bend+c.fixed))
	reach := math.Sqrt2 * math.Erfinv(confidence) * math.Hypot(runError, inputError*float64(c.fewest))
	power := func(x float64) float64 { return math.Exp2(min(x, mostDoublings)) }
	return Total{Value: power(doublings), Low: power(doublings - reach), High: power(doublings + reach)}
}
