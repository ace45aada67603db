package scan

// Distance counts the edits from one short text to another. To swap two neighbours is one.
func Distance(a, b string) int {
	var before []int
	last := make([]int, len(b)+1)
	for j := range last {
		last[j] = j
	}
	for i := range len(a) {
		row := append(make([]int, 0, len(b)+1), i+1)
		for j := range len(b) {
			edits := min(last[j]+1, row[j]+1, last[j+1]+1)
			if a[i] == b[j] {
				edits = last[j]
			} else if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				edits = min(edits, before[j-1]+1)
			}
			row = append(row, edits)
		}
		before, last = last, row
	}
	return last[len(b)]
}
