package arena

import (
	"slices"
	"testing"
)

func TestSlicesAreZeroApartAndReused(t *testing.T) {
	var a Arena
	use := func() {
		first, second := a.Ints.Take(2), a.Ints.Take(3)
		first[0], first[1] = 1, 2
		if cap(first) != 2 || !slices.Equal(second, []int{0, 0, 0}) {
			t.Errorf("the first slice has capacity %d, and the second is %v", cap(first), second)
		}
		second[2] = 3
		a.Reset()
	}
	if allocations := testing.AllocsPerRun(3, use); allocations != 0 {
		t.Errorf("%v allocations after the first use", allocations)
	}
}
