package units

import (
	"errors"
	"math"
	"strings"
	"time"
)

// DurationSyntax describes what [ParseDuration] reads.
const DurationSyntax = "a duration such as 90s, 5m, 2h or 3d"

// ParseDuration reads a duration that is not negative. Days may come first, as in 1d12h.
func ParseDuration(text string) (time.Duration, error) {
	const hoursPerDay = 24
	days, rest, found := strings.Cut(text, "d")
	if !found {
		days, rest = "0", text
	} else if rest == "" {
		rest = "0"
	}
	hours, daysErr := time.ParseDuration(days + "h")
	more, restErr := time.ParseDuration(rest)
	if daysErr != nil || restErr != nil || strings.Trim(days, "0123456789.") != "" || more < 0 || hours > (math.MaxInt64-more)/hoursPerDay {
		return 0, errors.New("it must be " + DurationSyntax)
	}
	return hoursPerDay*hours + more, nil
}
