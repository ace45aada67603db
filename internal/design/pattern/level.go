package pattern

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/system/lazy"
)

// Level is a value for some inputs, as in PORT=V.
type Level struct {
	Pattern
	value *big.Int
	// Flag is the option as the user wrote it.
	Flag string
}

var verilogNumber = lazy.Regexp(`^\d*'([bodh])`)

// NewLevels reads the values of a flag. Each is decimal, or as in 0xf, 0b11 or 4'hf.
func NewLevels(flag string, texts []string) (levels []Level, err error) {
	for _, text := range texts {
		at := strings.LastIndexByte(text, '=')
		digits, base := strings.ToLower(strings.ReplaceAll(text[at+1:], "_", "")), 10
		if match := verilogNumber().FindStringSubmatch(digits); match != nil {
			digits, base = digits[len(match[0]):], map[string]int{"b": 2, "o": 8, "d": 10, "h": 16}[match[1]]
		} else if strings.HasPrefix(digits, "0x") || strings.HasPrefix(digits, "0b") {
			base = 0
		}
		value, ok := new(big.Int).SetString(digits, base)
		if at < 1 || !ok || value.Sign() < 0 {
			return nil, fmt.Errorf("%s takes PORT=VALUE, such as scan_en=0 or mode=2'b10, and not %s", flag, scan.Quote(text))
		}
		levels = append(levels, Level{New(text[:at]), value, flag + " " + text})
	}
	return levels, nil
}

// Values returns, by position, the value that some levels give each of the names that they pick.
// The bit of a bus with the lowest index is the least significant.
func Values(levels []Level, names []string) (map[int]bool, error) {
	values := map[int]bool{}
	for _, l := range levels {
		for _, g := range l.Groups(names) {
			if l.value.BitLen() > len(g.Positions) {
				return nil, fmt.Errorf("%s: the value does not fit in the %s at %s", l.Flag, scan.Count(len(g.Positions), "bit", "bits"), scan.Quote(names[g.Positions[0]]))
			}
			for k, position := range g.Positions {
				value := l.value.Bit(k) == 1
				if earlier, given := values[position]; given && earlier != value {
					return nil, fmt.Errorf("%s: input %s already has the other value", l.Flag, scan.Quote(names[position]))
				}
				values[position] = value
			}
		}
	}
	return values, nil
}
