from springcad_freecad.objects.revival import watch_for_lost_springs

watch_for_lost_springs()
