// The mesh workload in Mesa's llvmpipe: llvmpipe MODEL.stl PICTURE.pam
//
// Reports its fastest frame, with the shaders compiled and the triangles already uploaded.

#define GL_GLEXT_PROTOTYPES
#include <GL/osmesa.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { WIDTH = 1920, HEIGHT = 1080, SAMPLES = 4, FRAMES = 4 };

typedef struct { float x, y, z; } Vector;
typedef struct { Vector position, normal; } Vertex;
typedef struct __attribute__((packed)) { Vector normal, corners[3]; uint16_t unused; } Facet;

static uint8_t picture[HEIGHT][WIDTH][4];

static void require(int holds, const char *complaint) {
    if (!holds) {
        fprintf(stderr, "%s\n", complaint);
        exit(1);
    }
}

// Puts a binary STL in a vertex buffer, and returns the number of vertices.
static GLsizei upload(const char *path) {
    FILE *stl = fopen(path, "rb");
    uint32_t facets;
    require(stl && !fseek(stl, 80, SEEK_SET) && fread(&facets, 4, 1, stl), "no model to read");

    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, sizeof(Vertex) * 3 * facets, NULL, GL_STATIC_DRAW);
    Vertex *next = glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY);
    require(next != NULL, "no memory for the model");
    for (uint32_t left = facets; left > 0; left--) {
        Facet facet;
        require(fread(&facet, sizeof facet, 1, stl), "the model is cut short");
        for (int corner = 0; corner < 3; corner++)
            *next++ = (Vertex){facet.corners[corner], facet.normal};
    }
    glUnmapBuffer(GL_ARRAY_BUFFER);
    fclose(stl);

    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexPointer(3, GL_FLOAT, sizeof(Vertex), (void *)offsetof(Vertex, position));
    glEnableClientState(GL_NORMAL_ARRAY);
    glNormalPointer(GL_FLOAT, sizeof(Vertex), (void *)offsetof(Vertex, normal));
    return 3 * facets;
}

static void attach(GLenum attachment, GLenum format) {
    GLuint storage;
    glGenRenderbuffers(1, &storage);
    glBindRenderbuffer(GL_RENDERBUFFER, storage);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, SAMPLES, format, WIDTH, HEIGHT);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, storage);
}

// OSMesa's own framebuffer has one sample per pixel, so frames are drawn in a multisampled one
// and then resolved.
static GLuint multisampled_framebuffer(void) {
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    attach(GL_COLOR_ATTACHMENT0, GL_RGBA8);
    attach(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24);
    require(glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE, "no multisampling");
    return framebuffer;
}

// The scene's camera: 14 units up the z axis, with a vertical field of 30 degrees.
static void set_stage(void) {
    const double tan_15 = 0.2679491924311227, half_width = tan_15 * WIDTH / HEIGHT;
    glMatrixMode(GL_PROJECTION);
    glFrustum(-half_width, half_width, -tan_15, tan_15, 1, 30);
    glMatrixMode(GL_MODELVIEW);
    glTranslated(0, 0, -14);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glEnable(GL_DEPTH_TEST);
    glClearColor(1, 1, 1, 1);
}

// Returns the milliseconds that the frame took.
static double draw(GLuint framebuffer, GLsizei vertices) {
    struct timespec start, end;
    clock_gettime(CLOCK_MONOTONIC, &start);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glDrawArrays(GL_TRIANGLES, 0, vertices);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, WIDTH, HEIGHT, 0, 0, WIDTH, HEIGHT, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glFinish();
    clock_gettime(CLOCK_MONOTONIC, &end);
    return (end.tv_sec - start.tv_sec) * 1e3 + (end.tv_nsec - start.tv_nsec) * 1e-6;
}

static void save(const char *path) {
    FILE *pam = fopen(path, "wb");
    require(pam != NULL, "cannot make the picture");
    fprintf(pam, "P7\nWIDTH %d\nHEIGHT %d\nDEPTH 4\nMAXVAL 255\n", WIDTH, HEIGHT);
    fputs("TUPLTYPE RGB_ALPHA\nENDHDR\n", pam);
    require(fwrite(picture, sizeof picture, 1, pam) && !fclose(pam), "cannot write the picture");
}

int main(int count, char **arguments) {
    require(count == 3, "usage: llvmpipe MODEL.stl PICTURE.pam");
    OSMesaContext context = OSMesaCreateContext(OSMESA_RGBA, NULL);
    require(context && OSMesaMakeCurrent(context, picture, GL_UNSIGNED_BYTE, WIDTH, HEIGHT),
            "OSMesa does not start");
    require(strstr((const char *)glGetString(GL_RENDERER), "llvmpipe") != NULL,
            "OSMesa's driver is not llvmpipe");
    OSMesaPixelStore(OSMESA_Y_UP, 0);

    GLsizei vertices = upload(arguments[1]);
    GLuint framebuffer = multisampled_framebuffer();
    set_stage();
    double fastest = draw(framebuffer, vertices);
    for (int frame = 1; frame < FRAMES; frame++) {
        double taken = draw(framebuffer, vertices);
        if (taken < fastest)
            fastest = taken;
    }
    require(glGetError() == GL_NO_ERROR, "OpenGL reports an error");
    save(arguments[2]);
    fprintf(stderr, "{\"draw_ms\": %f}\n", fastest);
}
