"""Every benchmark:  python -m benchmarks [--symbolic]"""

from benchmarks import methods, ports, translated

for title, module in (("Ports", ports), ("Translated MATLAB", translated), ("Methods", methods)):
    print(f"\n{title}\n", flush=True)
    module.main()
