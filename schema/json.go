package schema

import (
	"encoding/json"
	"io"

	"github.com/lecast/lecast/internal/system/atomicfile"
)

func storeJSON[T any](dir Dir, f File, value T) error {
	return atomicfile.Write(f.In(dir), func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(value)
	})
}

func loadJSON[T any](dir Dir, f File) (value T, err error) {
	file, err := f.open(dir)
	if err != nil {
		return value, err
	}
	defer file.Close()
	if err := json.NewDecoder(file).Decode(&value); err != nil {
		return value, f.Damaged(dir, err)
	}
	return value, nil
}

// storeCompactJSON is for long lists of numbers, which indentation would give a line each.
func storeCompactJSON[T any](dir Dir, f File, value T) error {
	return atomicfile.Write(f.In(dir), func(w io.Writer) error { return json.NewEncoder(w).Encode(value) })
}
