package host

import (
	"bytes"
	"compress/zlib"
	"crypto/hmac"
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"encoding/binary"
	"hash"
	"hash/crc32"
	"io"
	"slices"

	"github.com/rcimg/rcimg/internal/mold"
	"github.com/rcimg/rcimg/internal/syntax"
	"github.com/rcimg/rcimg/internal/value"
)

func codecNatives() []builtin {
	return []builtin{
		{"enbase", `"Encodes bytes in base 64." value [any-string!] /base "Or in base 2 or 16" base-value [integer!]`, (*Runtime).enbase},
		{"debase", `"Decodes base 64, or returns none." value [any-string!] /base "Or base 2 or 16" base-value [integer!]`, (*Runtime).debase},
		{"checksum", `"Returns the 24-bit CRC of some bytes." data [any-string!] /tcp "The Internet checksum" /secure "SHA-1"
			/hash "A number below size" size [integer!] /method "md5, sha1, sha256 or crc32" word [word!] /key "An HMAC" key-value [any-string!]`, (*Runtime).checksum},
		{"compress", `"Compresses bytes with zlib, and adds their number." data [any-string!]`, (*Runtime).compress},
		{"decompress", `"Returns the string that was compressed." data [binary!]`, (*Runtime).decompress},
	}
}

func baseOf(a []Value) (int, error) {
	if !a[1].True() {
		return 64, nil
	}
	if base := int(a[2].Int()); base == 2 || base == 16 || base == 64 {
		return base, nil
	}
	return 0, invalidArg(a[2], "the base is 2, 16 or 64")
}

// eachChunk visits the bytes of a string or binary, polling in between. All but
// the last chunk have a multiple of six bytes.
func (r *Runtime) eachChunk(v Value, visit func([]byte) error) error {
	data, err := r.toBytes(v)
	if err != nil {
		return err
	}
	for chunk := range slices.Chunk(data.Octets(), 6<<10) {
		if err := r.budget.Poll(); err != nil {
			return err
		}
		if err := visit(chunk); err != nil {
			return err
		}
	}
	return nil
}

func (r *Runtime) enbase(a []Value) (Value, error) {
	base, err := baseOf(a)
	if err != nil {
		return Value{}, err
	}
	text := value.NewString("")
	return text, r.eachChunk(a[0], func(chunk []byte) error {
		return r.appendAs(text, value.NewBinary(mold.AppendDigits(nil, chunk, base)))
	})
}

func (r *Runtime) debase(a []Value) (Value, error) {
	base, err := baseOf(a)
	if err != nil {
		return Value{}, err
	}
	source, err := r.sourceOf(a[0])
	if err != nil {
		return Value{}, err
	}
	data, err := syntax.DebaseUnder(r.budget, source.Text, base)
	if data.Kind == value.Binary {
		return r.adopt(data)
	}
	return none, err
}

func (r *Runtime) checksum(a []Value) (Value, error) {
	data, tcp, size, method, key := a[0], a[1].True(), a[4], a[6], a[8]
	if a[3].True() && size.Int() < 1 {
		return Value{}, outOfRange(size, "the size is at least 1")
	}
	if a[2].True() || method.True() || key.True() {
		return r.digest(data, method, key)
	}
	// The CRC is that of OpenPGP's armour (RFC 4880), as in Rebol.
	const crcStart, crcPolynomial = 0xB704CE, 0x1864CFB
	crc, sum := uint32(crcStart), uint64(0)
	err := r.eachChunk(data, func(chunk []byte) error {
		for i, b := range chunk {
			sum += uint64(b) << (8 * (1 - i&1))
			crc ^= uint32(b) << 16
			for range 8 {
				crc = crc<<1 ^ crc>>23*crcPolynomial
			}
		}
		return nil
	})
	for sum > 0xFFFF {
		sum = sum&0xFFFF + sum>>16
	}
	switch {
	case tcp:
		return integer(int(^uint16(sum))), err
	case a[3].True():
		return integer(int(crc) % int(size.Int())), err
	}
	return integer(int(crc)), err
}

func (r *Runtime) digest(data, method, key Value) (Value, error) {
	newHash := sha1.New
	switch {
	case method.Is("md5"):
		newHash = md5.New
	case method.Is("sha256"):
		newHash = sha256.New
	case method.Is("crc32") && !key.True():
		newHash = func() hash.Hash { return crc32.NewIEEE() }
	case method.True() && !method.Is("sha1"):
		return Value{}, invalidArg(method, "the method is md5, sha1, sha256, or crc32 without a key")
	}
	h := newHash()
	if key.True() {
		secret, err := r.toBytes(key)
		if err != nil {
			return Value{}, err
		}
		h = hmac.New(newHash, bytes.Clone(secret.Octets()))
	}
	if err := r.eachChunk(data, func(chunk []byte) error { _, err := h.Write(chunk); return err }); err != nil {
		return Value{}, err
	}
	if crc, ok := h.(hash.Hash32); ok {
		return value.NewInteger(int32(crc.Sum32())), nil
	}
	return r.adopt(value.NewBinary(h.Sum(nil)))
}

func (r *Runtime) compress(a []Value) (Value, error) {
	var packed bytes.Buffer
	w, size := zlib.NewWriter(&packed), 0
	err := r.eachChunk(a[0], func(chunk []byte) error {
		size += len(chunk)
		_, _ = w.Write(chunk) // a Buffer takes everything
		return r.budget.Afford(2 * int64(packed.Len()))
	})
	if err != nil {
		return Value{}, err
	}
	_ = w.Close()
	return r.adopt(value.NewBinary(binary.LittleEndian.AppendUint32(packed.Bytes(), uint32(size))))
}

func (r *Runtime) decompress(a []Value) (Value, error) {
	text, chunk := value.NewString(""), make([]byte, 16<<10)
	unpacked, err := zlib.NewReader(bytes.NewReader(a[0].Octets()))
	for err == nil {
		var n int
		n, err = unpacked.Read(chunk)
		if err := r.appendAs(text, value.NewBinary(chunk[:n])); err != nil {
			return Value{}, err
		}
	}
	if err != io.EOF {
		return Value{}, scriptError("bad-press", "cannot decompress the data: %v", err).Mend("give what compress returned")
	}
	return text, nil
}
