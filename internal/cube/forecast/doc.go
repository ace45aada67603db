// Package forecast draws samples of cubes, and estimates from them what all the
// cubes cost.
//
// A sample is a sequence in which every prefix is itself a sample, with an
// unbiased estimator of its own. So a run can stop anywhere, and a larger sample
// from the same seed starts with the smaller one.
package forecast
