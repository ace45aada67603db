package units

import "testing"

func TestFormats(t *testing.T) {
	for _, c := range [][2]string{
		{Duration(0), "0 s"}, {Duration(0.0123456), "12.3 ms"}, {Duration(0.9999), "1 s"}, {Duration(90), "90 s"},
		{Duration(1050), "17.5 min"}, {Duration(11520), "3.2 h"}, {Duration(41 * 86400), "41 days"}, {Duration(1e15), "31.7 million years"},
		{Count(0), "0"}, {Count(7.5), "7.5"}, {Count(4096), "4,096"}, {Count(5_991_000), "5.99 million"},
		{Count(999_999_999), "1 billion"}, {Count(1 << 40), "1.1 trillion"}, {Count(1 << 62), "4.61 × 10^18"},
		{Duration(7.25e-9), "7.25 ns"}, {Duration(3e-5), "30 µs"}, {Duration(1e-20), "under 1 ns"}, {Tally(4096), "4096"}, {Tally(1 << 26), "67,108,864"}, {Tally(1 << 62), "4.61 × 10^18"},
		{Whole(1 << 20), "1,048,576"}, {Whole(-100), "-100"}, {Percent(0.125), "12.5%"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
