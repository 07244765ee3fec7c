% cell(Id, Width, Depth): the width runs along a level.
cell(main, 80, 30). cell(read, 60, 30). cell('write all', 90, 30).
edge(main, read).
edge(main, 'write all').
