package forecast

import "time"

// headroom is how many times the longest cube so far the last cube is given.
const headroom = 2

// LastStart returns how far into a time budget another cube may start, given the
// longest that a finished one took.
//
// Cubes in hand when a budget ends are longer than most, so dropping them biases
// a forecast, and keeping them leaves a lower bound. Starting none that is
// unlikely to finish leaves a whole prefix instead. The rule never looks at the
// cube that it holds back. It leaves at least half of the budget, or one heavy
// cube would end the sample.
func LastStart(budget, longest time.Duration) time.Duration {
	return budget - min(headroom*longest, budget/2)
}
