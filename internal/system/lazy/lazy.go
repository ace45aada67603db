// Package lazy puts work off until it is needed, so that the program starts at once.
package lazy

import (
	"regexp"
	"sync"
)

// Regexp compiles an expression on its first use, and panics then if it is malformed.
func Regexp(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}
