// Only the maps that the material has: a strict driver refuses to draw with a sampler left unassigned.
#if HAS_BASE
uniform Texture base_map;
#endif
#if HAS_OPACITY
uniform Texture opacity_map;
#endif
#if HAS_ROUGHNESS
uniform Texture roughness_map;
#endif
#if HAS_METALNESS
uniform Texture metalness_map;
#endif
#if HAS_EMISSION
uniform Texture emission_map;
#endif
#if HAS_NORMAL
uniform Texture normal_map;
#endif
#if HAS_MOMENTS
uniform Texture moments_map;
#endif
#if HAS_OCCLUSION
uniform Texture occlusion_map;
#endif
#if HAS_HEIGHT
uniform Texture height_map;
#endif
#if HAS_LAYER
uniform Texture layer_map;
#endif
#if HAS_MASK
uniform Texture mask_map;
#endif
#if HAS_ENVIRONMENT
uniform Texture environment_map;
#endif
