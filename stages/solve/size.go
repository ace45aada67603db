package solve

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/lecast/lecast/internal/system/lazy"
)

// Size is an amount of memory, in bytes.
type Size int64

// sizeUnits are powers of 1024, as in Slurm.
const sizeUnits = "KMGT"

var sizeText = lazy.Regexp(`^(\d{1,12}(?:\.\d+)?) ?([KMGT])(?:I?B)?$`)

// String uses the largest unit that leaves a whole number.
func (s Size) String() string {
	if s == 0 {
		return "0"
	}
	count, unit := (s+1023)>>10, 0
	for ; count%1024 == 0 && unit < len(sizeUnits)-1; unit++ {
		count /= 1024
	}
	return fmt.Sprintf("%d%c", count, sizeUnits[unit])
}

// MarshalText returns [Size.String].
func (s Size) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText insists on a unit, since programs disagree on what a bare number means.
func (s *Size) UnmarshalText(text []byte) error {
	if *s = 0; string(text) == "0" {
		return nil
	}
	if match := sizeText().FindStringSubmatch(strings.ToUpper(string(text))); match != nil {
		count, _ := strconv.ParseFloat(match[1], 64) // the pattern admits only numbers
		if bytes := count * float64(int64(1024)<<(10*strings.Index(sizeUnits, match[2]))); bytes < 1<<62 {
			*s = Size(bytes)
			return nil
		}
	}
	return fmt.Errorf("a size is 0, or a number with K, M, G or T, such as 512M; it is %q", text)
}
