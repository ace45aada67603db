package forecast

// Project extends the costs of some cubes to the rest, when they are no random
// sample but the start of a run that takes the heaviest first.
//
// Cost seldom grows faster than weight, so scaling by weight errs low, and that
// is the value. Scaling by count errs high, and with the interval of a random
// sample it gives the upper end. The lower end is what the cubes so far cost.
func Project(costs []float64, weight float64, cubes int64, confidence float64) Total {
	t := Sample{Cubes: cubes}.Estimate(costs, confidence)
	t.Low = Exact(costs).Value
	if weight > 0 {
		t.Value = min(t.Value, max(t.Low, t.Low/weight))
	}
	t.Mean = t.Value / float64(cubes)
	return t
}
