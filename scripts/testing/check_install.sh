#!/usr/bin/env bash
# Install depparse afresh, and use it in an empty folder outside the checkout.
#   wheel    from a wheel built here
#   git      from the last commit, by git+file://
#   oldest   from here, with the oldest version that each dependency allows, and run the tests
set -euo pipefail
checkout=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset PYTHONPATH DEPPARSE_MODEL

"${PYTHON:-python3}" -m venv "$work/venv"
PATH=$work/venv/bin:$PATH

# Each fails with the command that installs its extra, and works once that has been run.
check_extras() {
  local -A uses=(
    [tables]="import depparse as d; s = d.load().parse('It fell.'); d.write(s, 'p', format='parquet'); print(d.to_frame(s))"
    [serve]="import re, subprocess as s, urllib.request as u; p = s.Popen(['depparse', 'serve', '--port=0'], stderr=s.PIPE, text=True); line = next(x for x in p.stderr if 'http' in x or 'extra' in x); print(line); at = re.search('http.*', line)[0]; [print(u.urlopen(at + x).read()) for x in ('page.js', 'process?tokenizer&parser&data=It+fell.')]; p.terminate()"
    [documents]="import subprocess as s; s.run(['depparse', 'parse', '-q', '$work/It.pdf'])"
    [spacy]="import depparse as d; print([t.dep_ for t in d.to_spacy(d.load())('It fell.')])"
  )
  printf '%s\n' '%PDF-1.4' '1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj' \
    '2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1>> endobj' \
    '3 0 obj <</Type/Page/Parent 2 0 R/Contents 4 0 R>> endobj' '4 0 obj <</Length 41>> stream' \
    'BT /F1 12 Tf 72 400 Td (It fell.) Tj ET' 'endstream endobj' 'trailer <</Root 1 0 R>>' \
    > "$work/It.pdf"
  for extra in "${!uses[@]}"; do
    { python -c "${uses[$extra]}" 2>&1 || true; } | grep -F "pip install '.[$extra]'"
    pip install --quiet "$(echo "$work"/depparse-*.whl)[$extra]"
    python -c "${uses[$extra]}" | grep nsubj
  done
}

for source in "$@"; do
  pip uninstall --quiet --yes depparse 2>/dev/null
  case $source in
    wheel)
      # Built from a copy, so that nothing left over from an earlier build gets in.
      mkdir "$work/source"
      (cd "$checkout" && cp -R depparse pyproject.toml README.md LICENSE "$work/source")
      pip wheel --quiet --no-deps --wheel-dir "$work" "$work/source"
      test "$(cat "$work"/depparse-*.whl | wc -c)" -lt 75000000
      pip install --quiet "$work"/depparse-*.whl
      ;;
    git)
      pip install --quiet "git+file://$checkout"
      ;;
    oldest)
      grep -oE '"[a-z0-9-]+(\[[a-z]+\])?>=[0-9.]+"' "$checkout/pyproject.toml" \
        | sed -E 's/"//g; s/\[.*\]//; s/>=/==/' > "$work/oldest.txt"
      pip install --quiet --constraint "$work/oldest.txt" --editable "${checkout}[test]"
      (cd "$checkout" && python -m pytest --numprocesses 2 --dist loadfile)
      ;;
  esac
  mkdir "$work/$source" && cd "$work/$source"
  python -c 'import importlib.resources as r; assert (r.files("depparse") / "py.typed").is_file()'
  python -m depparse --version
  depparse fetch | grep en_ewt
  echo "The price of the stock fell." | depparse parse | grep nsubj
  echo "O preço caiu." | depparse parse -m pt | grep nsubj
  echo "値段が下がった。" | depparse parse -m ja | grep nsubj
  if [ "$source" = wheel ]; then check_extras; fi
  depparse train "$checkout/data/sample-train.mrg" --kind c
  depparse parse "$checkout/data/sample-test.conllu" -o parsed.conllu
  depparse eval "$checkout/data/sample-test.conllu" parsed.conllu | grep UPOS
done
