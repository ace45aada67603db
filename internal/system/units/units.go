// Package units writes durations, counts and shares for people, and reads their durations.
package units

import (
	"math"
	"strconv"
	"strings"
)

// Duration writes seconds to about three digits, in the unit that suits them:
// "7.25 µs", "12 ms", "4.31 s", "17.5 min", "3.2 h", "41 days", "1.9 years".
func Duration(seconds float64) string {
	const minute, hour, day, year = 60, 3600, 86400, 365.25 * 86400
	switch {
	case seconds == 0:
		return "0 s"
	case seconds < 0.9995e-9:
		return "under 1 ns"
	case seconds < 0.9995e-6:
		return digits(seconds*1e9) + " ns"
	case seconds < 0.9995e-3:
		return digits(seconds*1e6) + " µs"
	case seconds < 0.9995:
		return digits(seconds*1000) + " ms"
	case seconds < 2*minute:
		return digits(seconds) + " s"
	case seconds < 2*hour:
		return digits(seconds/minute) + " min"
	case seconds < 2*day:
		return digits(seconds/hour) + " h"
	case seconds < 2*year:
		return digits(seconds/day) + " days"
	case seconds < 1000*year:
		return digits(seconds/year) + " years"
	}
	return Count(significant(seconds/year)) + " years"
}

// Count writes a number in full below a million, and to three digits from there:
// "7.5", "4,096", "5.99 million", "1.1 trillion", "4.61 × 10^18".
func Count(n float64) string {
	switch rounded := significant(n); {
	case n < 100:
		return digits(n)
	case n < 1e6:
		return Whole(int64(math.Round(n)))
	case rounded < 1e9:
		return digits(n/1e6) + " million"
	case rounded < 1e12:
		return digits(n/1e9) + " billion"
	case rounded < 1e15:
		return digits(n/1e12) + " trillion"
	}
	mantissa, exponent, isFinite := strings.Cut(strconv.FormatFloat(n, 'g', 3, 64), "e+")
	if !isFinite {
		return mantissa
	}
	return mantissa + " × 10^" + exponent
}

// Tally writes a count that a reader may compare with another: in full while that is easy to read, and otherwise as [Count] does.
func Tally(n int64) string {
	if n < 1e6 {
		return strconv.FormatInt(n, 10)
	} else if n < 1e9 {
		return Whole(n)
	}
	return Count(float64(n))
}

// Whole writes every digit of a count, in groups of three: "1,048,576".
func Whole(n int64) string {
	text := strconv.FormatInt(n, 10)
	for i := len(text) - 3; i > strings.Count(text, "-"); i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// Percent writes a share: 0.125 is "12.5%".
func Percent(share float64) string { return Count(100*share) + "%" }

func digits(x float64) string { return strconv.FormatFloat(significant(x), 'f', -1, 64) }

// significant rounds to three significant digits.
func significant(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 2, 64), 64) // it reads what was just written
	return rounded
}
