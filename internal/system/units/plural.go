package units

// Plural writes a count with its noun: "1 core", "180 cores".
func Plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Whole(int64(n)) + " " + noun
}
