package value

// Kind is a value's datatype.
type Kind uint8

// The datatypes. Families are runs of neighbours, so the order matters.
const (
	Unset Kind = iota
	None
	Logic
	Char
	Integer
	Decimal
	Money
	Pair
	Tuple
	Time
	Date
	Datatype
	Bitset
	Object
	Error

	Word
	SetWord
	GetWord
	LitWord
	Refinement

	Native
	Action
	Op
	Function
	Rebcode

	Block
	Paren
	Path
	SetPath
	LitPath
	Hash
	List

	String
	File
	URL
	Email
	Tag
	Issue

	Binary
	Image
	Vector

	// Kinds is the number of datatypes.
	Kinds
)

var kindNames = [Kinds]string{
	"unset!", "none!", "logic!", "char!", "integer!", "decimal!", "money!", "pair!", "tuple!", "time!", "date!",
	"datatype!", "bitset!", "object!", "error!",
	"word!", "set-word!", "get-word!", "lit-word!", "refinement!",
	"native!", "action!", "op!", "function!", "rebcode!",
	"block!", "paren!", "path!", "set-path!", "lit-path!", "hash!", "list!",
	"string!", "file!", "url!", "email!", "tag!", "issue!",
	"binary!", "image!", "vector!",
}

// String returns the datatype's name, such as "integer!".
func (k Kind) String() string { return kindNames[k] }

// Phrase returns the name with its article, such as "an integer!".
func (k Kind) Phrase() string {
	switch k {
	case Unset:
		return "unset"
	case None:
		return "none"
	case Integer, Object, Error, Action, Op, Email, Issue, Image:
		return "an " + k.String()
	}
	return "a " + k.String()
}

// IntegerLike reports whether the integer opcodes read the kind.
func (k Kind) IntegerLike() bool { return k-Logic <= Integer-Logic }

// IsWord reports whether the kind is one of the five forms of word.
func (k Kind) IsWord() bool { return Word <= k && k <= Refinement }

// IsFunction reports whether values of the kind can be applied.
func (k Kind) IsFunction() bool { return Native <= k && k <= Rebcode }

// IsBlock reports whether the kind is a series of values.
func (k Kind) IsBlock() bool { return Block <= k && k <= List }

// IsText reports whether the kind is a series of characters.
func (k Kind) IsText() bool { return String <= k && k <= Issue }

// IsSeries reports whether the kind is shared storage plus a position.
func (k Kind) IsSeries() bool { return k >= Block }

// Types is a set of datatypes.
type Types uint64

// AnyType holds every datatype.
const AnyType Types = 1<<Kinds - 1

// TypesOf returns the set of the given kinds.
func TypesOf(kinds ...Kind) Types {
	var t Types
	for _, k := range kinds {
		t |= 1 << k
	}
	return t
}

// Has reports whether k is in the set.
func (t Types) Has(k Kind) bool { return t>>k&1 != 0 }
