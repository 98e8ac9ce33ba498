// Package label joins the names of quantities with their units.
package label

import "slices"

// WithUnits returns labels such as "speed (m/s)" for names with their units, which may be empty or nil.
func WithUnits(names, units []string) []string {
	labels := slices.Clone(names)
	for i := range min(len(names), len(units)) {
		if units[i] != "" {
			labels[i] += " (" + units[i] + ")"
		}
	}
	return labels
}
