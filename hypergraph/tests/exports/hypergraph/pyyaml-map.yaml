g1: [ann, bob, cy]
g2: [cy, dee]
g3: [dee, eve, ann]
