package union

import (
	"fmt"
	"maps"
	"slices"

	"github.com/mpt4go/mpt4go/polytope"
)

// A Region is a polyhedron with named functions on it.
type Region struct {
	Set       *polytope.Polyhedron
	Functions map[string]Function
}

// A Source gives the regions of a union on demand, so that millions of them
// need not be in memory as polyhedra. Its methods are called from many
// goroutines, with 0 ≤ i < Len(), and always give the same answer.
type Source interface {
	Len() int
	Set(i int) *polytope.Polyhedron
	Function(i int, name string) Function
}

// A Locator finds a region that holds θ. A [Source] that can do so faster than
// a scan of its regions implements it.
type Locator interface {
	Locate(theta []float64) (region int, ok bool)
}

// A PolyUnion is a list of polyhedra in one space, each with the same named
// functions. The polyhedra may overlap. It is immutable, and safe to share
// between goroutines. The zero PolyUnion has no regions, in ℝ⁰.
type PolyUnion struct {
	dim    int
	names  []string
	source Source
}

// New returns the union of regions in ℝ^dim. Every region must have functions
// of the same names and sizes.
func New(dim int, regions ...Region) (*PolyUnion, error) {
	if dim < 0 {
		return nil, fmt.Errorf("the dimension is %d, expected 0 or more", dim)
	}
	var names []string
	if len(regions) > 0 {
		names = slices.Sorted(maps.Keys(regions[0].Functions))
	}
	list := make(regionList, len(regions))
	for i, r := range regions {
		if err := r.check(dim, names, regions[0]); err != nil {
			return nil, fmt.Errorf("region %d: %w", i, err)
		}
		list[i] = Region{Set: r.Set, Functions: maps.Clone(r.Functions)}
	}
	return &PolyUnion{dim: dim, names: names, source: list}, nil
}

// FromSets returns the union of polyhedra in ℝ^dim, without functions.
func FromSets(dim int, sets ...*polytope.Polyhedron) (*PolyUnion, error) {
	regions := make([]Region, len(sets))
	for i, set := range sets {
		regions[i].Set = set
	}
	return New(dim, regions...)
}

// FromSource returns the union of the regions of s, which lie in ℝ^dim and
// have the functions named. A nil s has no regions.
func FromSource(dim int, names []string, s Source) *PolyUnion {
	if s == nil {
		s = regionList(nil)
	}
	return &PolyUnion{dim: dim, names: slices.Clone(names), source: s}
}

// Dim returns the dimension of the space in which u lies.
func (u *PolyUnion) Dim() int { return u.dim }

// Len returns the number of regions.
func (u *PolyUnion) Len() int {
	if u.source == nil {
		return 0
	}
	return u.source.Len()
}

// Names returns the names of the functions.
func (u *PolyUnion) Names() []string { return slices.Clone(u.names) }

// Source returns the source of the regions.
func (u *PolyUnion) Source() Source { return u.source }

// Set returns the polyhedron of region i, for 0 ≤ i < Len().
func (u *PolyUnion) Set(i int) *polytope.Polyhedron { return u.source.Set(i) }

// Function returns a function of region i, for 0 ≤ i < Len(). It is the zero
// Function if name is not among Names().
func (u *PolyUnion) Function(i int, name string) Function {
	if !slices.Contains(u.names, name) {
		return Function{}
	}
	return u.source.Function(i, name)
}

// Region returns region i with all its functions, for 0 ≤ i < Len().
func (u *PolyUnion) Region(i int) Region {
	r := Region{Set: u.Set(i), Functions: make(map[string]Function, len(u.names))}
	for _, name := range u.names {
		r.Functions[name] = u.source.Function(i, name)
	}
	return r
}

// check compares r with the first region of its union, whose functions have the given names.
func (r Region) check(dim int, names []string, first Region) error {
	if r.Set == nil {
		return fmt.Errorf("its set is nil, expected a polyhedron in ℝ^%d", dim)
	}
	if r.Set.Dim() != dim {
		return fmt.Errorf("its set has dimension %d, expected %d", r.Set.Dim(), dim)
	}
	if own := slices.Sorted(maps.Keys(r.Functions)); !slices.Equal(own, names) {
		return fmt.Errorf("its functions are %q, expected %q as in region 0", own, names)
	}
	for _, name := range names {
		outputs, inputs := r.Functions[name].Dims()
		if inputs != dim {
			return fmt.Errorf("function %q takes %d parameters, expected %d", name, inputs, dim)
		}
		if want, _ := first.Functions[name].Dims(); outputs != want {
			return fmt.Errorf("function %q has %d outputs, expected %d as in region 0", name, outputs, want)
		}
	}
	return nil
}

// regionList is the Source of regions that are held in memory.
type regionList []Region

func (l regionList) Len() int                             { return len(l) }
func (l regionList) Set(i int) *polytope.Polyhedron       { return l[i].Set }
func (l regionList) Function(i int, name string) Function { return l[i].Functions[name] }
