package bitset

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSet(t *testing.T) {
	s := New(130)
	for _, i := range []int{129, 0, 64, 63, 64} {
		s.Add(i)
	}
	s.Flip(0)
	s.Flip(5)
	if got := slices.Collect(s.All()); !slices.Equal(got, []int{5, 63, 64, 129}) || s.Has(0) || !s.Has(129) {
		t.Errorf("the members are %v", got)
	}
}

func TestIndexAgainstAMap(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, capacity := range []int{0, 1000} {
		index, numbers := NewIndex(2, 1, capacity), map[string]int{}
		for range 3000 {
			s := Set{rng.Uint64N(40), rng.Uint64N(40)}
			want, known := numbers[fmt.Sprint(s)]
			if !known {
				want = len(numbers)
				numbers[fmt.Sprint(s)] = want
			}
			found := index.Find(s, s.Hash())
			if got, added := index.Add(s, s.Hash()); got != want || added == known || (found == want) != known || !slices.Equal(index.At(got), s) {
				t.Fatalf("%v: found %d and numbered %d, want %d (known: %v)", s, found, got, want, known)
			}
			if payload := index.Payload(want); known != (payload[0] == s.Hash()) {
				t.Fatalf("%v has the payload %v", s, payload)
			}
			index.Payload(want)[0] = s.Hash()
		}
	}
}
