// Package early paces the heap as soon as it is imported. The other libraries take some milliseconds
// to initialise, on one core, and the heap gets ready on another meanwhile. Only package main imports it.
package early

import "github.com/lecast/lecast/internal/system/heap"

func init() { heap.Pace() }
